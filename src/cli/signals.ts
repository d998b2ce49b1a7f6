/** Resolves on the next SIGTERM or SIGINT. After the first call, neither signal terminates the process. */
export const nextSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))

/** Like `nextSignal`, but also resolves if the supervisor exits, because nothing would stop an orphaned child later. */
export const nextSignalOrDisconnect = (): Promise<unknown> =>
  Promise.race([
    nextSignal(),
    new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true))),
  ])
