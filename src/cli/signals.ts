import { once } from 'node:events'
import { importsBroken } from '../model/package/lazy-import.ts'

/** Resolves on the next SIGTERM or SIGINT. After the first call, neither signal terminates the process. */
export const nextSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))

/**
 * Resolves when a child process should end: on a signal, if its supervisor exits, because nothing would stop an orphan
 * later, or if its imports are broken, so that the supervisor replaces it.
 */
export const nextReasonToStop = (): Promise<unknown> =>
  Promise.race([
    nextSignal(),
    once(importsBroken, 'abort'),
    new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true))),
  ])
