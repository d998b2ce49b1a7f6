import type { LookupAddress } from 'node:dns'
import type { LookupFunction, Socket } from 'node:net'
import { connectTimeoutError } from '../connect-error.ts'

/** How long an attempt runs before the next one starts (RFC 8305, section 5). */
const CONNECTION_ATTEMPT_DELAY = 250
const MAX_ATTEMPTS = 8
/** These errors mean only that this machine lacks IPv4 or IPv6, so any other error is more useful to report. */
const FAMILY_UNAVAILABLE = /^E(?:NETUNREACH|ADDRNOTAVAIL|AFNOSUPPORT)$/

/** The limits that a request puts on its connection attempt. */
export interface ConnectLimits {
  signal?: AbortSignal
  /** The time limit for connecting, in milliseconds. It starts when the addresses are known. */
  timeout: number
}

interface HappyEyeballsOptions extends ConnectLimits {
  /** Starts one attempt. A socket for an IP address, or over a tunnel, never calls `lookup`. */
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
 * Connects with Happy Eyeballs (RFC 8305): it starts an attempt for each address, a little after the previous one, and
 * keeps the first that connects. Node's `autoSelectFamily` is not used, because it cancels each attempt when it starts
 * the next, and so never reaches a host with high latency.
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
