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

/**
 * Ends a service that has finished its work. `process.exit` would wait for a DNS lookup of the system, which cannot be
 * cancelled and may take half a minute. While one is running, only a signal ends the process at once.
 */
export function exitNow(status: number): never {
  if (process.getActiveResourcesInfo().includes('GetAddrInfoReqWrap'))
    process.removeAllListeners('SIGTERM').kill(process.pid, 'SIGTERM')
  process.exit(status)
}
