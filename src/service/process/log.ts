import { write, writeSync } from 'node:fs'
import { hostname } from 'node:os'
import { type DestinationStream, type Logger, pino, symbols } from 'pino'

const GATHER_FOR = 20
const MOST_UNWRITTEN = 4 * 1024 * 1024
/** A pipe takes so much whole or not at all, so the lines of processes that share it do not mingle. */
const ATOMIC = 4096
const NEWLINE = 0x0a

let dropped = 0

export const droppedLines = (): number => dropped

function drop(bytes: Buffer): void {
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) dropped++
}

/** Lines are written many at a time, off the main thread. What a full disk or pipe does not take is dropped. */
function standardOutput(): DestinationStream {
  // Asking for the stream also makes a pipe refuse a write that would wait.
  const { fd } = process.stdout
  const isShared = process.send !== undefined
  let gathered = ''
  let pending = Buffer.alloc(0)
  let isMidLine = false
  let isWriting = false
  let isDue = false

  function passSoon(): NodeJS.Timeout {
    isDue = true
    return setTimeout(pass, GATHER_FOR)
  }

  function pass(): void {
    if (pending.length === 0) {
      // Where a full disk has cut a line, the next is not joined to it.
      pending = Buffer.from(gathered && isMidLine ? `\n${gathered}` : gathered)
      gathered = ''
    }
    isDue = pending.length > 0
    if (!isDue) return
    const wholeLines = isShared ? pending.lastIndexOf(NEWLINE, ATOMIC - 1) + 1 : 0
    isWriting = true
    write(fd, pending, 0, wholeLines || pending.length, (error, written) => {
      isWriting = false
      if (error?.code === 'EAGAIN') return void passSoon().unref()
      if (error) drop(pending.subarray(Number(pending[0] === NEWLINE)))
      else isMidLine = pending[written - 1] !== NEWLINE
      pending = pending.subarray(error ? pending.length : written)
      if (pending.length > 0) pass()
      else if (gathered) passSoon()
      else isDue = false
    })
  }

  process.once('exit', () => {
    try {
      writeSync(fd, `${isWriting ? '' : pending}${gathered}`)
    } catch {
      // There is nowhere left to say so.
    }
  })
  return {
    write(line) {
      if (gathered.length + pending.length > MOST_UNWRITTEN) return void dropped++
      gathered += line
      if (!isDue) passSoon()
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
  if (!to) output ??= standardOutput()
  return pino({ level, base: PROCESS_FIELDS, formatters: { level: (label) => ({ level: label }) } }, to ?? output)
}
