import type { Socket } from 'node:net'
import { type ConnectionOptions, createSecureContext, type SecureContext, type TLSSocket } from 'node:tls'
import { createTtlCache } from '../../async-cache.ts'
import { Deadline } from '../../deadline.ts'
import { codesOf } from '../../errors.ts'
import { type Connect, type ConnectTarget, DEFAULT_CONNECT_TIMEOUT, serverNameOf } from '../connect.ts'
import type { ConnectLimits } from '../happy-eyeballs.ts'
import type { Download, IssuerFetcher } from './issuers.ts'

const LACKS_ISSUER = /^UNABLE_TO_(?:VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/
const CHAIN_ERROR = /CERT|UNABLE_TO_/
const HOUR = 60 * 60_000
const CONTEXT_SIZE = 32 * 1024

const hasCodeLike = (error: unknown, pattern: RegExp): boolean => codesOf(error).some((code) => pattern.test(code))

let shared: { context: SecureContext; madeAt: number } | undefined

/**
 * Node creates a new secure context for each connection unless it is given one, and that is slow. One context is
 * therefore shared, but only for a second, because a program may change Node's TLS defaults at any time.
 */
function defaultContext(): SecureContext {
  const now = performance.now()
  if (!shared || now - shared.madeAt > 1000) shared = { context: createSecureContext(), madeAt: now }
  return shared.context
}

/** Opens verified TLS connections. It resumes sessions, and completes a chain that a server sends only part of. */
export class TlsConnector {
  readonly #download: Download
  readonly #sessions = createTtlCache<Buffer>(512 * 1024, (session) => session.length)
  /** For each server that sends an incomplete chain, a context that includes the missing certificates. */
  readonly #completed = createTtlCache<SecureContext>(200 * CONTEXT_SIZE, () => CONTEXT_SIZE)
  #issuers: IssuerFetcher | undefined

  constructor(download: Download) {
    this.#download = download
  }

  async connect(
    route: Connect,
    target: ConnectTarget,
    dial: ConnectLimits,
    servername = serverNameOf(target.host),
  ): Promise<Socket> {
    const key = `${servername} ${target.host} ${target.port}`
    const open = (options: ConnectionOptions): Promise<Socket> =>
      route(target, dial, { ...options, servername, ALPNProtocols: ['http/1.1'] })
    const verified = async (secureContext = defaultContext()): Promise<Socket> => {
      const socket = await open({ secureContext, session: this.#sessions.get(key) })
      return socket.on('session', (session: Buffer) => this.#sessions.set(key, session, { ttl: HOUR }))
    }

    const known = this.#completed.get(key)
    try {
      return await verified(known)
    } catch (error) {
      if (known && hasCodeLike(error, CHAIN_ERROR)) {
        // The site may have a new certificate, from another root.
        this.#completed.delete(key)
        return this.connect(route, target, dial, servername)
      }
      if (!hasCodeLike(error, LACKS_ISSUER)) throw error
      const context = await this.#complete(open, dial).catch(() => undefined)
      if (!context) throw error
      // If this attempt fails to connect, the certificate error is still reported, so that nothing falls back to http.
      const socket = await verified(context).catch((second: unknown) => {
        throw hasCodeLike(second, CHAIN_ERROR) ? second : error
      })
      this.#completed.set(key, context, { ttl: HOUR })
      return socket
    }
  }

  async #complete(
    open: (options: ConnectionOptions) => Promise<Socket>,
    { signal }: ConnectLimits,
  ): Promise<SecureContext | undefined> {
    const { IssuerFetcher, peerChainOf } = await import('./issuers.ts')
    this.#issuers ??= new IssuerFetcher(this.#download)
    // A failed handshake does not expose its certificates. This unverified connection does, and nothing is sent on it.
    const unverified = (await open({ rejectUnauthorized: false })) as TLSSocket
    const chain = peerChainOf(unverified)
    unverified.destroy()
    const deadline = new Deadline(DEFAULT_CONNECT_TIMEOUT, signal)
    return this.#issuers.contextFor(chain, deadline).finally(() => deadline.end())
  }
}
