import { write, writeSync } from 'node:fs'
import { hostname } from 'node:os'
import { type DestinationStream, type Logger, pino, symbols } from 'pino'

const FLUSH_DELAY = 20
const MAX_BUFFERED_BYTES = 4 * 1024 * 1024
/** POSIX makes pipe writes up to this size atomic, so lines from processes that share a pipe do not interleave. */
const PIPE_BUF = 4096
const NEWLINE = 0x0a

let dropped = 0

export const droppedLines = (): number => dropped

function countDroppedLines(bytes: Buffer): void {
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) dropped++
}

/**
 * Returns a stream that buffers lines and writes them in batches, off the main thread. If a write fails or the buffer
 * fills up, lines are dropped and counted, so a full disk or pipe never blocks a request.
 */
function createStdoutStream(): DestinationStream {
  // Accessing `process.stdout` also puts a pipe in non-blocking mode, so a full pipe gives EAGAIN.
  const { fd } = process.stdout
  const isShared = process.send !== undefined
  let buffered = ''
  let pending = Buffer.alloc(0)
  let isMidLine = false
  let isWriting = false
  let isFlushScheduled = false

  function scheduleFlush(): NodeJS.Timeout {
    isFlushScheduled = true
    return setTimeout(flush, FLUSH_DELAY)
  }

  function flush(): void {
    if (pending.length === 0) {
      // If a full disk truncated the last line, the newline keeps the next line from being joined to it.
      pending = Buffer.from(buffered && isMidLine ? `\n${buffered}` : buffered)
      buffered = ''
    }
    isFlushScheduled = pending.length > 0
    if (!isFlushScheduled) return
    const wholeLines = isShared ? pending.lastIndexOf(NEWLINE, PIPE_BUF - 1) + 1 : 0
    isWriting = true
    write(fd, pending, 0, wholeLines || pending.length, (error, written) => {
      isWriting = false
      if (error?.code === 'EAGAIN') return void scheduleFlush().unref()
      if (error) countDroppedLines(pending.subarray(Number(pending[0] === NEWLINE)))
      else isMidLine = pending[written - 1] !== NEWLINE
      pending = pending.subarray(error ? pending.length : written)
      if (pending.length > 0) flush()
      else if (buffered) scheduleFlush()
      else isFlushScheduled = false
    })
  }

  process.once('exit', () => {
    try {
      writeSync(fd, `${isWriting ? '' : pending}${buffered}`)
    } catch {
      // The log itself has failed, so the error cannot be reported.
    }
  })
  return {
    write(line) {
      if (buffered.length + pending.length > MAX_BUFFERED_BYTES) return void dropped++
      buffered += line
      if (!isFlushScheduled) scheduleFlush()
    },
  }
}

let output: DestinationStream | undefined

/** The fields that follow the level and the time on every line. */
export const PROCESS_FIELDS: { pid: number; hostname: string } = { pid: process.pid, hostname: hostname() }

/**
 * Writes a complete log line straight to pino's stream. The request log uses this because pino's own formatting would
 * take a sixth of the time of a cache hit.
 */
export function writeRawLine(log: Logger, line: object): void {
  const stream: DestinationStream = Reflect.get(log, symbols.streamSym)
  stream.write(`${JSON.stringify(line)}\n`)
}

/** Opens a logger that writes JSON lines, to standard output by default. */
export function openLog(level: string, destination?: DestinationStream): Logger {
  if (!destination) output ??= createStdoutStream()
  return pino(
    { level, base: PROCESS_FIELDS, formatters: { level: (label) => ({ level: label }) } },
    destination ?? output,
  )
}
