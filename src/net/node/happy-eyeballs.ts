import type { LookupAddress } from 'node:dns'
import type { LookupFunction, Socket } from 'node:net'
import { connectTimeoutError } from '../connect-error.ts'

/** How long one attempt is alone (RFC 8305, 5). */
const CONNECTION_ATTEMPT_DELAY = 250
const MAX_ATTEMPTS = 8
/** They say only that this machine lacks one of the two families. */
const FAMILY_UNAVAILABLE = /^E(?:NETUNREACH|ADDRNOTAVAIL|AFNOSUPPORT)$/

/** What the request that a connection is for allows it. */
export interface ConnectLimits {
  signal?: AbortSignal
  /** Milliseconds for connecting, from when the addresses are known. */
  timeout: number
}

interface HappyEyeballsOptions extends ConnectLimits {
  /** Begins one attempt. A socket that is given an IP address, or a tunnel, never calls `lookup`. */
  open(lookup: LookupFunction): Socket
  addresses(): Promise<LookupAddress[]>
  readyAt: 'connect' | 'secureConnect'
}

const toLookupFunction =
  (address: () => Promise<LookupAddress>): LookupFunction =>
  (_host, { all }, done) =>
    address().then(
      (found) => (all ? done(null, [found]) : done(null, found.address, found.family)),
      (error: Error) => done(error, ''),
    )

/**
 * Tries a host's addresses side by side, each a little after the last, and keeps the first that connects.
 * Node's own `autoSelectFamily` gives an attempt up when it begins the next, and so never reaches a far host.
 */
export function connectHappyEyeballs({
  open,
  addresses,
  readyAt,
  signal,
  timeout,
}: HappyEyeballsOptions): Promise<Socket> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const attempts = new Set<Socket>()
    let untried: LookupAddress[] = []
    let failure: unknown
    let nextTimer: NodeJS.Timeout | undefined
    let timeoutTimer: NodeJS.Timeout | undefined

    function dropAllBut(kept?: Socket): void {
      clearTimeout(nextTimer)
      untried = []
      for (const socket of attempts) if (socket !== kept && attempts.delete(socket)) socket.destroy()
    }

    function end(winner: Socket | undefined, error?: unknown): void {
      dropAllBut(winner)
      attempts.clear()
      clearTimeout(timeoutTimer)
      signal?.removeEventListener('abort', abort)
      if (winner) resolve(winner)
      else reject(error)
    }

    const abort = (): void => end(undefined, signal?.reason)

    function startClock(): void {
      clearTimeout(timeoutTimer)
      timeoutTimer = setTimeout(() => end(undefined, connectTimeoutError(timeout)), timeout)
    }

    function attempt(address: () => Promise<LookupAddress>): void {
      const socket = open(toLookupFunction(address))
      attempts.add(socket)
      socket.once('connect', () => dropAllBut(socket)).once(readyAt, () => end(socket))
      socket.on('error', (error: NodeJS.ErrnoException) => {
        if (!attempts.delete(socket)) return
        if (!failure || !FAMILY_UNAVAILABLE.test(String(error.code))) failure = error
        attemptNext()
        if (attempts.size === 0) end(undefined, failure)
      })
    }

    function attemptNext(): void {
      clearTimeout(nextTimer)
      const next = untried.shift()
      if (!next) return
      attempt(async () => next)
      nextTimer = setTimeout(attemptNext, CONNECTION_ATTEMPT_DELAY)
    }

    async function firstAddress(): Promise<LookupAddress> {
      clearTimeout(timeoutTimer)
      const [first, ...others] = await addresses()
      if (!first || attempts.size === 0) throw Object.assign(new Error('No address to try'), { code: 'ENOTFOUND' })
      untried = others.slice(0, MAX_ATTEMPTS - 1)
      nextTimer = setTimeout(attemptNext, CONNECTION_ATTEMPT_DELAY)
      startClock()
      return first
    }

    attempt(() => Promise.resolve().then(firstAddress))
    startClock()
    signal?.addEventListener('abort', abort)
  })
}
