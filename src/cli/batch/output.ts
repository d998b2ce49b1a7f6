import { once } from 'node:events'
import { closeSync, lstatSync, openSync, realpathSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { DescryError, messageOf } from '../../model/errors.ts'
import { isTransient } from '../../net/errors.ts'
import type { LinkResult } from '../../pipeline/previewer.ts'
import type { OutputFormat } from './formats.ts'
import { LinkSet } from './link-set.ts'
import type { ListEntry } from './lists/bookmark.ts'
import { readResults } from './results-file.ts'
import { mergeRetryFile, retryFilePath } from './retry-file.ts'

export interface BatchOutput {
  /** The links that an earlier run wrote. Its failures are split into those that are kept and those to retry. */
  earlier: { all: LinkSet; failed: LinkSet; toRetry: LinkSet }
  /** Returns a promise if the result takes time to write, or if the output is full and has to drain (backpressure). */
  write(result: LinkResult, entry: ListEntry): Promise<unknown> | undefined
  close(): void
}

const noLinks = (): BatchOutput['earlier'] => ({ all: new LinkSet(), failed: new LinkSet(), toRetry: new LinkSet() })

export function streamOutput(stream: NodeJS.WritableStream, format: OutputFormat): BatchOutput {
  let header = format.header
  let drained: Promise<unknown> | undefined
  return {
    earlier: noLinks(),
    write(result) {
      const hasRoom = stream.write(header + format.formatLine(result))
      header = ''
      if (!hasRoom) drained ??= once(stream, 'drain').finally(() => (drained = undefined))
      return drained
    },
    close() {},
  }
}

/** Appends results to a file. Each line is written synchronously, so a killed run loses no finished link. */
export function fileOutput(givenPath: string, format: OutputFormat, retriesFailed = false): BatchOutput {
  const attempt = <T>(act: () => T): T => {
    try {
      return act()
    } catch (cause) {
      if (cause instanceof DescryError) throw cause
      const { code } = cause as NodeJS.ErrnoException
      const reason = code === 'ENOENT' ? 'its folder does not exist' : messageOf(cause)
      throw new DescryError('invalid_option', `Cannot write to ${givenPath}: ${reason}. Check --output.`, { cause })
    }
  }
  const stats = attempt(() => statSync(givenPath, { throwIfNoEntry: false }))
  if (!stats) attempt(() => writeFileSync(givenPath, '', { flag: 'a' }))
  const isRegularFile = stats?.isFile() ?? true
  // Merging renames a new file over this path. Resolve a symbolic link first, so that the link itself is not replaced.
  const path = isRegularFile && lstatSync(givenPath).isSymbolicLink() ? realpathSync(givenPath) : givenPath
  const merge = (): void => attempt(() => (isRegularFile ? mergeRetryFile(path, format) : undefined))
  const earlier = noLinks()
  merge()
  const length = isRegularFile ? attempt(() => readEarlier(path, format, earlier, retriesFailed)) : 0
  if (isRegularFile && length < statSync(path).size) attempt(() => truncateSync(path, length))
  const outputFile = attempt(() => openSync(path, 'a'))
  let retryFile: number | undefined
  let header = length === 0 ? format.header : ''
  let isClosed = false
  return {
    earlier,
    write(result) {
      const line = format.formatLine(result)
      attempt(() => {
        if (!earlier.toRetry.has(result.url)) return writeFileSync(outputFile, header + line)
        const start = retryFile === undefined ? format.header : ''
        retryFile ??= openSync(retryFilePath(path), 'w', statSync(path).mode)
        writeFileSync(retryFile, start + line)
      })
      header = ''
      return undefined
    },
    close() {
      if (isClosed) return
      isClosed = true
      for (const file of [outputFile, retryFile]) if (file !== undefined) closeSync(file)
      merge()
    },
  }
}

/** Adds the file's links to `earlier`, and returns the length in bytes of its complete lines. */
function readEarlier(
  path: string,
  format: OutputFormat,
  earlier: BatchOutput['earlier'],
  retriesFailed: boolean,
): number {
  let length = 0
  for (const { bytes, result } of readResults(path, format)) {
    length += bytes.length
    if (result) earlier.all.add(result.url)
    if (result?.error) earlier[retriesFailed && isTransient(result.error) ? 'toRetry' : 'failed'].add(result.url)
  }
  return length
}
