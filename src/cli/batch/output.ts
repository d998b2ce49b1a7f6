import { once } from 'node:events'
import { closeSync, lstatSync, openSync, realpathSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { DescryError, messageOf } from '../../model/errors.ts'
import { isTransient } from '../../net/errors.ts'
import type { OutputFormat } from './formats.ts'
import { LinkSet } from './link-set.ts'
import { readResults } from './results-file.ts'
import { mergeRetryFile, retryFilePath } from './retry-file.ts'

export interface BatchOutput {
  /** The links that an earlier run has written; of them, the failures that stand, and those to do again. */
  earlier: { all: LinkSet; failed: LinkSet; toRetry: LinkSet }
  /** Resolves when there is room for more. */
  write(line: string, url: string): Promise<unknown> | undefined
  close(): void
}

const noLinks = (): BatchOutput['earlier'] => ({ all: new LinkSet(), failed: new LinkSet(), toRetry: new LinkSet() })

export function streamOutput(stream: NodeJS.WritableStream, format: OutputFormat): BatchOutput {
  let header = format.header
  let drained: Promise<unknown> | undefined
  return {
    earlier: noLinks(),
    write(line) {
      const hasRoom = stream.write(header + line)
      header = ''
      if (!hasRoom) drained ??= once(stream, 'drain').finally(() => (drained = undefined))
      return drained
    },
    close() {},
  }
}

/** Adds to the file. Each line is handed to the system at once, so a killed run loses no finished link. */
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
  // Merging puts a new file in its place, which must not be that of a symbolic link.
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
    write(line, url) {
      attempt(() => {
        if (!earlier.toRetry.has(url)) return writeFileSync(outputFile, header + line)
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

/** Notes the links in the file, and gives the length of its whole lines. */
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
