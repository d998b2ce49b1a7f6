/** Resolves at the next SIGTERM or SIGINT. From the first call on, neither ends the process by itself. */
export const nextSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))

/** For a supervised process. With its supervisor gone, nothing could stop it later. */
export const nextSignalOrDisconnect = (): Promise<unknown> =>
  Promise.race([
    nextSignal(),
    new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true))),
  ])
