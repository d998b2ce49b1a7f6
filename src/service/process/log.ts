import { type DestinationStream, destination, type Logger, pino } from 'pino'

const GATHER_FOR = 20
const MOST_UNWRITTEN = 16 * 1024 * 1024

/** Lines are written many at a time, off the main thread. If nothing reads them, they are dropped before they fill memory. */
function standardOutput(): DestinationStream {
  const output = destination({ sync: false, maxLength: MOST_UNWRITTEN })
  let gathered = ''
  const pass = (): void => {
    if (gathered) output.write(gathered)
    gathered = ''
  }
  // Before pino's own listener, which writes out what `output` holds.
  process.prependOnceListener('exit', pass)
  return {
    write(line) {
      if (!gathered) setTimeout(pass, GATHER_FOR)
      gathered += line
    },
  }
}

/** JSON lines. */
export const openLog = (level: string, to: DestinationStream = standardOutput()): Logger =>
  pino({ level, formatters: { level: (label) => ({ level: label }) } }, to)
