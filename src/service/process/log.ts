import { write, writeSync } from 'node:fs'
import { hostname } from 'node:os'
import { type DestinationStream, type Logger, pino, symbols } from 'pino'

const FLUSH_DELAY = 20
const MAX_BUFFERED_BYTES = 4 * 1024 * 1024
/** A pipe takes so much whole or not at all, so the lines of processes that share it do not mingle. */
const PIPE_BUF = 4096
const NEWLINE = 0x0a

let dropped = 0

export const droppedLines = (): number => dropped

function countDroppedLines(bytes: Buffer): void {
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) dropped++
}

/** Lines are written many at a time, off the main thread. What a full disk or pipe does not take is dropped. */
function createStdoutStream(): DestinationStream {
  // Asking for the stream also makes a pipe refuse a write that would wait.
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
      // Where a full disk has cut a line, the next is not joined to it.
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
      // There is nowhere left to say so.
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

/** What every line says after its level and its time. */
export const PROCESS_FIELDS: { pid: number; hostname: string } = { pid: process.pid, hostname: hostname() }

/** For the line of each request, which comes whole. Put together by pino, it would be a sixth of what a hit costs. */
export function writeRawLine(log: Logger, line: object): void {
  const stream: DestinationStream = Reflect.get(log, symbols.streamSym)
  stream.write(`${JSON.stringify(line)}\n`)
}

/** JSON lines. */
export function openLog(level: string, to?: DestinationStream): Logger {
  if (!to) output ??= createStdoutStream()
  return pino({ level, base: PROCESS_FIELDS, formatters: { level: (label) => ({ level: label }) } }, to ?? output)
}
