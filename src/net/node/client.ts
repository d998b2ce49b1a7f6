import { Agent, type Dispatcher, Pool, ProxyAgent } from 'undici'
import { streamSource } from '../../model/bytes.ts'
import type { Settings } from '../../model/options/index.ts'
import type { ByteSource, HeaderList } from '../../model/resource.ts'
import { AddressGuard } from '../guard/guard.ts'
import { endpointOf } from '../guard/host-list.ts'
import { codingsOf, type Outgoing, type Reply, type Transport } from '../transport.ts'
import { decompressed } from './decompress.ts'
import { guardedConnector, guardedLookup, type Resolve, systemResolve } from './dialler.ts'
import { proxyFor } from './proxy.ts'
import { deservesSecondTry, secondTry } from './second-try.ts'

type ClientSettings = Pick<Settings, 'allowPrivate' | 'proxy'>

// The preview's deadline is the only clock.
const CONNECTION = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: 128 * 1024 }
/** Up to this length, finishing an unwanted body costs less than a new connection. */
const WORTH_DRAINING = 32 * 1024
const DRAIN_TIME = 500
const PROXIED_LOOKUP_TIME = 1000
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

/** The built-in client. Its connections were all opened under one `allowPrivate`, and are not shared with another. */
export class NodeClient implements Transport {
  readonly compressesRanges = true
  readonly #settings: ClientSettings
  readonly #guard: AddressGuard
  readonly #resolve: Resolve
  readonly #direct: Agent
  readonly #proxies = new Map<string, Dispatcher>()

  constructor({ allowPrivate, proxy }: ClientSettings, resolve: Resolve = systemResolve) {
    this.#settings = { allowPrivate, proxy }
    this.#guard = new AddressGuard(allowPrivate)
    this.#resolve = resolve
    this.#direct = new Agent({
      factory: (origin) => {
        const connect = guardedConnector(this.#guard, endpointOf(new URL(origin)).port, resolve)
        return new Pool(origin, { ...CONNECTION, connect })
      },
    })
  }

  async send(url: URL, { method, headers, body, signal }: Outgoing): Promise<Reply> {
    // A socket looks up no IP address, so the connector would never see one.
    this.#guard.checkUrl(url)
    const proxy = proxyFor(url, this.#settings.proxy, process.env)
    if (proxy) await this.#checkBeforeProxy(url)
    const request = { method, headers: { 'accept-encoding': 'gzip, deflate, br', ...headers }, body, signal }
    const reply = await (proxy ? this.#through(proxy) : this.#direct)
      .request({ origin: url.origin, path: url.href.slice(url.origin.length), ...request })
      .then(replyOf, (error: unknown) => {
        if (proxy || method !== 'GET' || !deservesSecondTry(error)) throw error
        return this.#sendAgain(url, request)
      })
    return { ...reply, body: decompressed(reply.body, codingsOf(reply)) }
  }

  async #sendAgain(url: URL, request: Outgoing): Promise<Reply> {
    const lookup = guardedLookup(this.#guard, endpointOf(url).port, this.#resolve)
    const { status, headers, body } = await secondTry(url, request, { lookup, maxHeaderSize: CONNECTION.maxHeaderSize })
    const { read } = streamSource(body.on('error', () => {}))
    return { status, headers: headerList(headers), body: { read, cancel: () => void body.destroy() } }
  }

  async close(): Promise<void> {
    await Promise.all([this.#direct, ...this.#proxies.values()].map((dispatcher) => dispatcher.destroy()))
  }

  #through(proxy: URL): Dispatcher {
    const agent =
      this.#proxies.get(proxy.href) ?? new ProxyAgent({ ...CONNECTION, uri: proxy.href, proxyTunnel: false })
    this.#proxies.set(proxy.href, agent)
    return agent
  }

  /** The proxy does the real lookup. Ours is a best effort, as on many networks only the proxy can resolve names. */
  async #checkBeforeProxy(url: URL): Promise<void> {
    const { host, port, address } = endpointOf(url)
    if (address || this.#settings.allowPrivate === true) return
    const tooSlow = new Promise<[]>((resolve) => setTimeout(resolve, PROXIED_LOOKUP_TIME, []).unref())
    const found = await Promise.race([this.#resolve(host).catch(() => []), tooSlow])
    for (const each of found) this.#guard.dialable(host, port, [each])
  }
}

function replyOf(response: Dispatcher.ResponseData): Reply {
  const headers = headerList(response.headers)
  return { status: response.statusCode, headers, body: bodyOf(response, headers) }
}

function bodyOf({ body }: Dispatcher.ResponseData, headers: HeaderList): ByteSource {
  const { read } = streamSource(body.on('error', () => {}))
  let touched = false
  return {
    read() {
      touched = true
      return read()
    },
    cancel() {
      if (body.destroyed) return
      if (touched || Number(headers.get('content-length')) > WORTH_DRAINING) body.destroy()
      else body.dump({ limit: WORTH_DRAINING, signal: AbortSignal.timeout(DRAIN_TIME) }).catch(() => {})
    },
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: what no header may hold, and some firewalls' cookies do
const withoutControls = (value: string): string => value.replace(/[\0-\x08\n-\x1f\x7f]/g, '')

function headerList(headers: Dispatcher.ResponseData['headers']): HeaderList {
  const valuesOf = (name: string): string[] =>
    Object.hasOwn(headers, name) ? [headers[name] ?? []].flat().map(withoutControls) : []
  return {
    get(name) {
      const values = valuesOf(name.toLowerCase())
      if (values.length === 0) return null
      return name === 'location' ? (values[0] ?? null) : values.join(', ')
    },
    getSetCookie: () => valuesOf('set-cookie'),
    *[Symbol.iterator]() {
      for (const name of Object.keys(headers)) if (HEADER_NAME.test(name)) yield [name, valuesOf(name).join(', ')]
    },
  }
}
