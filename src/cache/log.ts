import { debuglog } from 'node:util'

/** Receives the problems that no caller sees. A pino logger fits this interface. */
export interface CacheLog {
  warn(details: object, message: string): void
  error(details: object, message: string): void
}

const debug = debuglog('descry')
const write = (details: object, message: string): void => debug('%s %o', message, details)

/** A library must not write to its host's output unasked, so this writes only under `NODE_DEBUG=descry`. */
export const debugLog: CacheLog = { warn: write, error: write }
