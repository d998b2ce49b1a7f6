import { once } from 'node:events'
import { closeSync, createReadStream, openSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { DescryError, messageOf } from '../../model/errors.ts'
import type { Format } from './formats.ts'
import { LinkSet } from './link-set.ts'

export interface Output {
  /** The links that an earlier run has written, and those of them that failed. */
  earlier: { all: LinkSet; failed: LinkSet }
  /** Resolves when there is room for more. */
  write(line: string): Promise<unknown> | undefined
  close(): void
}

const NEWLINE = 0x0a
const noLinks = (): Output['earlier'] => ({ all: new LinkSet(), failed: new LinkSet() })

export function streamOutput(stream: NodeJS.WritableStream, format: Format): Output {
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
export async function fileOutput(path: string, format: Format): Promise<Output> {
  const earlier = noLinks()
  const attempt = <T>(act: () => T): T => {
    try {
      return act()
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException
      const reason = code === 'ENOENT' ? 'its folder does not exist' : messageOf(cause)
      throw new DescryError('invalid_option', `Cannot write to ${path}: ${reason}. Check --output.`, { cause })
    }
  }
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }))
  const length = stats?.isFile() ? await readEarlier(path, format, earlier) : 0
  if (stats?.isFile() && length < stats.size) attempt(() => truncateSync(path, length))
  const file = attempt(() => openSync(path, 'a'))
  let header = length === 0 ? format.header : ''
  return {
    earlier,
    write(line) {
      attempt(() => writeFileSync(file, header + line))
      header = ''
      return undefined
    },
    close: () => closeSync(file),
  }
}

/** Notes the links in the file, and gives the length of its whole lines. What follows them was cut short. */
async function readEarlier(path: string, format: Format, { all, failed }: Output['earlier']): Promise<number> {
  let length = 0
  let count = 0
  let rest: Buffer[] = []
  const refusal = (): DescryError =>
    new DescryError(
      'invalid_option',
      `Line ${count} of ${path} is not a result in this format, so the file was left as it is. Check --format, or name another --output.`,
    )
  for await (const piece of createReadStream(path) as AsyncIterable<Buffer>) {
    let start = 0
    for (let end = piece.indexOf(NEWLINE); end >= 0; end = piece.indexOf(NEWLINE, start)) {
      const bytes = Buffer.concat([...rest, piece.subarray(start, end + 1)])
      // Trimming takes a byte-order mark too.
      const line = bytes.toString().trim()
      rest = []
      start = end + 1
      length += bytes.length
      if (++count === 1 && format.header) {
        if (line !== format.header.trim()) throw refusal()
      } else if (line) {
        const result = format.read(line)
        if (!result) throw refusal()
        all.add(result.url)
        if (result.isFailure) failed.add(result.url)
      }
    }
    rest.push(piece.subarray(start))
  }
  const unfinished = Buffer.concat(rest).toString()
  const isOurs = (format.header && count > 0) || format.mayBegin(unfinished)
  count++
  if (!isOurs) throw refusal()
  return length
}
