import { closeSync, openSync, readSync } from 'node:fs'
import { DescryError } from '../../model/errors.ts'
import type { OutputFormat, ParsedResult } from './formats.ts'

const NEWLINE = 0x0a
const CHUNK_SIZE = 64 * 1024

/** Yields the lines of a file with their line endings. The last line may have none. */
function* readLines(path: string): Generator<Buffer> {
  const file = openSync(path, 'r')
  try {
    let rest: Buffer[] = []
    for (;;) {
      const buffer = Buffer.allocUnsafe(CHUNK_SIZE)
      const chunk = buffer.subarray(0, readSync(file, buffer))
      if (chunk.length === 0) break
      let start = 0
      for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
        yield Buffer.concat([...rest, chunk.subarray(start, end + 1)])
        rest = []
        start = end + 1
      }
      rest.push(chunk.subarray(start))
    }
    yield Buffer.concat(rest)
  } finally {
    closeSync(file)
  }
}

/**
 * Yields the complete lines of a results file, and skips a truncated last line. A header or a blank line has no
 * `result`. Throws if a line is not in the given format.
 */
export function* readResults(path: string, format: OutputFormat): Generator<{ bytes: Buffer; result?: ParsedResult }> {
  let count = 0
  for (const bytes of readLines(path)) {
    const isHeader = ++count === 1 && format.header !== ''
    const isComplete = bytes.at(-1) === NEWLINE
    // `trim` also removes a byte order mark.
    const line = bytes.toString().trim()
    const result = isComplete && !isHeader && line ? format.parseLine(line) : undefined
    const matchesFormat = isComplete
      ? result || (isHeader ? line === format.header.trim() : !line)
      : (format.header && !isHeader) || format.matchesStart(bytes.toString())
    if (!matchesFormat) {
      const message = `Line ${count} of ${path} is not a result in this format, so the file was not changed.`
      throw new DescryError('invalid_option', `${message} Check --format, or name another --output.`)
    }
    if (isComplete) yield { bytes, result }
  }
}
