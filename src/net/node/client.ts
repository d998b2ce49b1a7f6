import type { Socket } from 'node:net'
import { Agent, type Dispatcher, Pool } from 'undici'
import { readUpTo, streamSource } from '../../model/bytes.ts'
import { USER_AGENT } from '../../model/options/fetching.ts'
import type { Settings } from '../../model/options/index.ts'
import { webUrl } from '../../text/links/parse.ts'
import { Deadline } from '../deadline.ts'
import { AddressGuard } from '../guard/guard.ts'
import { endpointOf } from '../guard/host-list.ts'
import { checkUrlPolicy } from '../guard/policy.ts'
import { codingsOf, type OutgoingRequest, type Reply, type Transport } from '../transport.ts'
import {
  createDirectConnect,
  createGuardedLookup,
  DEFAULT_CONNECT_TIMEOUT,
  targetOf,
  toUndiciConnector,
} from './connect.ts'
import { decompress } from './decompress.ts'
import { type Resolve, resolveName } from './dns/resolve.ts'
import type { ConnectLimits } from './happy-eyeballs.ts'
import { needsLenientRetry, retryLeniently } from './lenient-retry.ts'
import { proxyAuthError, proxyFor, proxyHeaders } from './proxy.ts'
import { headerList, replyOf } from './replies.ts'
import { TlsConnector } from './tls/connector.ts'
import { connectToProxy, createTunnelConnect, toProxyError } from './tunnel.ts'

type ClientSettings = Pick<Settings, 'allowPrivate' | 'proxy'> & Partial<Pick<Settings, 'blockUrls'>>

// undici's own timeouts are turned off, because the preview's deadline already limits the request.
const CONNECTION = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: 128 * 1024 }
const PROXIED_LOOKUP_TIMEOUT = 1000
const ISSUER = { maxBytes: 64 * 1024, maxRedirects: 3 }

/** An http request is forwarded to an http proxy as it is. Every other combination uses a tunnel. */
const isForwarded = (url: URL, proxy: URL): boolean => url.protocol === 'http:' && proxy.protocol === 'http:'

/**
 * The built-in HTTP client. Each instance has its own connection pool and one `allowPrivate` setting, so a connection
 * that one setting allowed is never reused under a stricter one.
 */
export class NodeClient implements Transport {
  readonly #settings: ClientSettings
  readonly #guard: AddressGuard
  readonly #resolve: Resolve
  readonly #tlsConnector = new TlsConnector((url, deadline) => this.#downloadIssuer(url, deadline))
  readonly #agents = new Map<string, Agent>()
  /**
   * The request that is being dispatched. undici does not tell a connector which request it is connecting for, but it
   * calls the connector synchronously during the dispatch.
   */
  #dispatching: OutgoingRequest | undefined

  constructor({ allowPrivate, proxy, blockUrls }: ClientSettings, resolve: Resolve = resolveName) {
    this.#settings = { allowPrivate, proxy, blockUrls }
    this.#guard = new AddressGuard(allowPrivate)
    this.#resolve = resolve
  }

  async send(url: URL, outgoing: OutgoingRequest): Promise<Reply> {
    // A socket skips the lookup for an IP address, so the guarded lookup would never check one.
    this.#guard.checkUrl(url)
    const proxy = proxyFor(url, this.#settings.proxy, process.env)
    if (proxy) await this.#checkBeforeProxy(url, outgoing.signal)
    const request = { ...outgoing, headers: { 'accept-encoding': 'gzip, deflate, br', ...outgoing.headers } }
    const reply = await (proxy && isForwarded(url, proxy)
      ? this.#forward(url, request, proxy)
      : this.#exchange(url, request, proxy))
    return { ...reply, body: decompress(reply.body, codingsOf(reply)) }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()))
  }

  async #exchange(url: URL, request: OutgoingRequest, proxy: URL | undefined): Promise<Reply> {
    const agent = this.#agent(proxy?.href ?? '', (origin, limits, name) => this.#connect(origin, proxy, limits, name))
    try {
      return await this.#dispatch(agent, url.origin, url.href.slice(url.origin.length), request)
    } catch (error) {
      if (request.method !== 'GET' || !needsLenientRetry(error)) throw error
      const socket = await this.#connect(url, proxy, { signal: request.signal, timeout: DEFAULT_CONNECT_TIMEOUT })
      const { status, headers, body } = await retryLeniently(url, request, socket, CONNECTION.maxHeaderSize)
      const { read } = streamSource(body.on('error', () => {}))
      return { status, headers: headerList(headers), body: { read, cancel: () => void body.destroy() } }
    }
  }

  async #forward(url: URL, request: OutgoingRequest, proxy: URL): Promise<Reply> {
    const agent = this.#agent(`to ${proxy.href}`, (_, limits) => connectToProxy(proxy, limits, this.#resolve))
    const headers = { host: url.host, ...request.headers, ...proxyHeaders(proxy) }
    const reply = await this.#dispatch(agent, url.origin, url.href, { ...request, headers }).catch((error: unknown) => {
      throw toProxyError(proxy, error)
    })
    if (reply.status !== 407) return reply
    reply.body.cancel()
    throw proxyAuthError(proxy, 'status 407')
  }

  #dispatch(agent: Dispatcher, origin: string, path: string, request: OutgoingRequest): Promise<Reply> {
    const { method, headers, body, signal } = request
    this.#dispatching = request
    try {
      return agent.request({ origin, path, method, headers, body, signal }).then(replyOf)
    } finally {
      this.#dispatching = undefined
    }
  }

  #agent(key: string, connect: (origin: URL, limits: ConnectLimits, servername?: string) => Promise<Socket>): Agent {
    const factory = (origin: string | URL): Pool => {
      const connector = toUndiciConnector((servername) => {
        const { signal, connectTimeout: timeout = DEFAULT_CONNECT_TIMEOUT } = this.#dispatching ?? {}
        return connect(new URL(origin), { signal, timeout }, servername)
      })
      return new Pool(origin, { ...CONNECTION, connect: connector })
    }
    const agent = this.#agents.get(key) ?? new Agent({ factory })
    this.#agents.set(key, agent)
    return agent
  }

  #connect(url: URL, proxy: URL | undefined, limits: ConnectLimits, servername?: string): Promise<Socket> {
    const openSocket = proxy
      ? createTunnelConnect(proxy, this.#resolve)
      : createDirectConnect(createGuardedLookup(this.#guard, this.#resolve))
    const target = targetOf(url)
    return url.protocol === 'https:'
      ? this.#tlsConnector.connect(openSocket, target, limits, servername)
      : openSocket(target, limits)
  }

  /** Downloads a missing issuer certificate. Callers share the result, so the request carries no caller's headers. */
  async #downloadIssuer(url: URL, deadline: Deadline, redirects = 0): Promise<Uint8Array> {
    checkUrlPolicy(url, this.#settings.blockUrls ?? [])
    const request = { method: 'GET', headers: { accept: '*/*', 'user-agent': USER_AGENT }, signal: deadline.signal }
    const { status, headers, body } = await deadline.race(
      this.send(new URL(url.origin + url.pathname + url.search), request),
    )
    if (status === 200) return (await deadline.race(readUpTo(body, ISSUER.maxBytes))).bytes
    body.cancel()
    const next = status >= 300 && status < 400 ? webUrl(headers.get('location') ?? undefined, url) : undefined
    if (next?.protocol !== 'http:' || redirects >= ISSUER.maxRedirects) return new Uint8Array()
    return this.#downloadIssuer(next, deadline, redirects + 1)
  }

  /**
   * Applies the SSRF guard to a proxied request. The proxy does the real DNS lookup, so this check is only a best
   * effort. A failed lookup is ignored, because on many networks only the proxy can resolve names.
   */
  async #checkBeforeProxy(url: URL, signal: AbortSignal): Promise<void> {
    const { host, port, address } = endpointOf(url)
    if (address || this.#settings.allowPrivate === true) return
    const deadline = new Deadline(PROXIED_LOOKUP_TIMEOUT, signal)
    const found = await deadline.race(this.#resolve(host, deadline.signal)).catch(() => [])
    deadline.end()
    for (const each of found) this.#guard.filterAddresses(host, port, [each])
  }
}
