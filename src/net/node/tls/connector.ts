import type { Socket } from 'node:net'
import { type ConnectionOptions, createSecureContext, type SecureContext, type TLSSocket } from 'node:tls'
import { Deadline } from '../../deadline.ts'
import { codesOf } from '../../errors.ts'
import { Expiring } from '../../expiring.ts'
import { type Connect, type ConnectTarget, DEFAULT_CONNECT_TIMEOUT, serverNameOf } from '../connect.ts'
import type { ConnectLimits } from '../happy-eyeballs.ts'
import type { Download, IssuerFetcher } from './issuers.ts'

const LACKS_ISSUER = /^UNABLE_TO_(?:VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/
const OF_THE_CHAIN = /CERT|UNABLE_TO_/
const HOUR = 60 * 60_000
const CONTEXT_SIZE = 32 * 1024

const hasCodeLike = (error: unknown, pattern: RegExp): boolean => codesOf(error).some((code) => pattern.test(code))

let usual: { context: SecureContext; madeAt: number } | undefined

/** Node would make one for each connection. It is kept only briefly, since a program may change Node's defaults. */
function usualContext(): SecureContext {
  const now = performance.now()
  if (!usual || now - usual.madeAt > 1000) usual = { context: createSecureContext(), madeAt: now }
  return usual.context
}

/** Opens verified TLS connections. It resumes sessions, and completes a chain that a server sends only part of. */
export class TlsConnector {
  readonly #download: Download
  readonly #sessions = new Expiring<Buffer>(512 * 1024)
  readonly #completed = new Expiring<SecureContext>(200 * CONTEXT_SIZE)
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
    const verified = async (secureContext = usualContext()): Promise<Socket> => {
      const socket = await open({ secureContext, session: this.#sessions.get(key) })
      return socket.on('session', (session: Buffer) => this.#sessions.set(key, session, HOUR, session.length))
    }

    const known = this.#completed.get(key)
    try {
      return await verified(known)
    } catch (error) {
      if (known && hasCodeLike(error, OF_THE_CHAIN)) {
        // The site may have a new certificate, from another root.
        this.#completed.delete(key)
        return this.connect(route, target, dial, servername)
      }
      if (!hasCodeLike(error, LACKS_ISSUER)) throw error
      const context = await this.#complete(open, dial).catch(() => undefined)
      if (!context) throw error
      // Should this one not connect, the certificate's fault is still the one to tell: nothing may fall back on http.
      const socket = await verified(context).catch((second: unknown) => {
        throw hasCodeLike(second, OF_THE_CHAIN) ? second : error
      })
      this.#completed.set(key, context, HOUR, CONTEXT_SIZE)
      return socket
    }
  }

  async #complete(
    open: (options: ConnectionOptions) => Promise<Socket>,
    { signal }: ConnectLimits,
  ): Promise<SecureContext | undefined> {
    const { IssuerFetcher, peerChainOf: chainShownOn } = await import('./issuers.ts')
    this.#issuers ??= new IssuerFetcher(this.#download)
    // A failed handshake does not show its certificates. This connection does, and is closed with nothing sent.
    const unverified = (await open({ rejectUnauthorized: false })) as TLSSocket
    const chain = chainShownOn(unverified)
    unverified.destroy()
    const deadline = new Deadline(DEFAULT_CONNECT_TIMEOUT, signal)
    return this.#issuers.contextFor(chain, deadline).finally(() => deadline.end())
  }
}
