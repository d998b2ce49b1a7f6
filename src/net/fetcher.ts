import { DescryError, hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { HeaderList, RangeSource, Resource } from '../model/resource.ts'
import { isWebUrl, MAX_URL_LENGTH, parseUrl, publicHref } from '../text/links/parse.ts'
import { isConnectError } from './connect-error.ts'
import { RedirectCookies } from './cookies.ts'
import type { Deadline } from './deadline.ts'
import { isTransientStatus, networkError, retryAfterOf } from './errors.ts'
import { AddressGuard } from './guard/guard.ts'
import { checkUrlPolicy } from './guard/policy.ts'
import { hostKeyOf } from './host-key.ts'
import { clientIdentity } from './politeness/client-identity.ts'
import type { SharedState } from './politeness/shared-state.ts'
import { awaitTurn, checkHold, noteHold, ThrottledError } from './politeness/throttle.ts'
import { requestHeaders } from './request-headers.ts'
import {
  contentRangeOf,
  isCompressed,
  isSameFile,
  type OutgoingRequest,
  type Reply,
  sizeOf,
  type Transport,
} from './transport.ts'

export interface RequestOptions {
  method?: string
  /** Lower-case names. Sent on every hop. */
  headers?: Record<string, string>
  /** Sent to this address alone, since they say nothing of any other (RFC 9110, 15.4). */
  conditions?: { url: string; headers: Record<string, string> }
  body?: OutgoingRequest['body']
  /** `manual` gives a redirect back as it is. */
  redirect?: 'follow' | 'manual'
  /** In place of the `retries` setting. */
  retries?: number
  /** In place of the preview's own, for a step that must end sooner. */
  deadline?: Deadline
  /** Milliseconds for the first hop to connect. If it does not, there is no retry: the caller has another way. */
  connectTimeout?: number
  /** It asks for a site's robots.txt, or follows from that. */
  isForRobots?: boolean
}

interface Chain {
  request: RequestOptions
  cookies: RedirectCookies
  redirects: Resource['redirects']
  /** Every address that it has been sent on to. */
  trail: URL[]
  /** Once a chain has left the link's origin, secrets stay out of it, even if it comes back. */
  trusted: boolean
}

/** What a fetcher has in common with others. With none, as for a webhook, no site is held, paced or counted. */
type Shared = Partial<SharedState>

const REDIRECTS = new Set([301, 302, 303, 307, 308])

/** Makes every request of one preview, so that the guard, the policy and the deadline hold for all of them. */
export class Fetcher {
  readonly guard: AddressGuard
  /** Where the link has redirected to, which is worth knowing even if the last hop failed. */
  readonly linkRedirects: URL[] = []
  #link: URL
  readonly #settings: Settings
  readonly #transport: Transport
  readonly #deadline: Deadline
  readonly #shared: Shared
  readonly #places = new Set<() => void>()

  constructor(link: URL, settings: Settings, transport: Transport, deadline: Deadline, shared: Shared = {}) {
    this.#shared = shared
    this.guard = new AddressGuard(settings.allowPrivate)
    this.#link = link
    this.#settings = settings
    this.#transport = transport
    this.#deadline = deadline
  }

  /** Gives the reply at the end of the redirects, whatever its status. Read its body to the end, or cancel it. */
  open(url: URL, request: RequestOptions = {}): Promise<Resource> {
    const trail = url === this.#link ? this.linkRedirects : []
    return this.#follow(url, { request, cookies: new RedirectCookies(), redirects: [], trail, trusted: true })
  }

  /** Frees the places of replies that were neither read to their end nor given up. */
  end(): void {
    for (const leave of this.#places) leave()
  }

  get link(): URL {
    return this.#link
  }

  /** Takes the link for its http or its https spelling from here on. */
  setLinkProtocol(protocol: 'http:' | 'https:'): void {
    this.linkRedirects.length = 0
    this.#link = new URL(protocol + this.#link.href.slice(this.#link.protocol.length))
  }

  /** Tells apart those to whom a site may give different answers, or whom the guard treats differently. */
  cacheKeyFor(url: URL): string {
    const { allowPrivate, blockUrls } = this.#settings
    const own = requestHeaders(url, this.#settings, url.origin === this.#link.origin ? this.#link : undefined)
    return url.origin + clientIdentity(this.#settings, own) + JSON.stringify([allowPrivate, blockUrls])
  }

  async #follow(url: URL, chain: Chain): Promise<Resource> {
    if (chain.redirects.length > this.#settings.maxRedirects) throw this.#tooManyRedirects(chain)
    chain.trusted &&= url.origin === this.#link.origin
    const reply = await this.#sendWithRetries(url, chain)
    if (chain.request.connectTimeout) chain.request = { ...chain.request, connectTimeout: undefined }
    const location = chain.request.redirect !== 'manual' && REDIRECTS.has(reply.status) && reply.headers.get('location')

    const moveTo = async (next: URL): Promise<Resource> => {
      await chain.cookies.store(url, setCookiesOf(reply.headers))
      chain.redirects.push({ url: publicHref(url), status: reply.status })
      next.hash ||= url.hash
      chain.trail.push(next)
      return this.#follow(next, chain)
    }
    if (location) {
      reply.body.cancel()
      if (reply.status < 307 && chain.request.body) chain.request = asGet(chain.request)
      return moveTo(redirectTarget(location, url))
    }
    return {
      url: reply.url ?? url,
      status: reply.status,
      headers: reply.headers,
      body: reply.body,
      size: sizeOf(reply),
      redirects: [...chain.redirects],
      reopen: () => this.#follow(url, { ...chain, request: withoutRange(chain.request) }),
      follow: moveTo,
      redirectCookies: () => chain.cookies.all(),
      openRange: (start, end) => this.#openRange(url, chain, reply, start, end),
    }
  }

  async #openRange(url: URL, chain: Chain, first: Reply, start: number, end: number): Promise<RangeSource | undefined> {
    const headers = { ...chain.request.headers, range: `bytes=${start}-${end - 1}`, 'accept-encoding': 'identity' }
    const request = { ...chain.request, headers, conditions: undefined }
    const part = await this.#follow(url, { ...chain, redirects: [], trail: [], request })
    if (contentRangeOf(part)?.start === start && !isCompressed(part) && isSameFile(first, part))
      return { ...part.body, size: part.size }
    part.body.cancel()
    return undefined
  }

  async #sendWithRetries(url: URL, chain: Chain): Promise<Reply> {
    const { retries = this.#settings.retries, deadline = this.#deadline, connectTimeout } = chain.request
    let hasAnswered = false
    for (let attempt = 0; ; attempt++) {
      let wait = this.#settings.retryDelay * 2 ** attempt * (1 + Math.random() / 2)
      // A wait that would outlast the deadline is not begun: the real failure says more than a timeout.
      const mayRetry = (): boolean => attempt < retries && wait < deadline.remaining
      try {
        const reply = await this.#send(url, chain, deadline, hasAnswered)
        hasAnswered = true
        if (!isTransientStatus(reply.status)) return reply
        wait = Math.max(wait, retryAfterOf(reply.headers) ?? 0)
        if (!mayRetry()) return reply
        reply.body.cancel()
      } catch (error) {
        if (error instanceof ThrottledError) wait = Math.max(wait, error.retryAfter)
        else if (!hasCode(error, 'network') || (connectTimeout && isConnectError(error))) throw error
        if (!mayRetry()) throw error
      }
      await deadline.sleep(wait)
    }
  }

  async #send(url: URL, { request, cookies, trusted }: Chain, deadline: Deadline, isRetry: boolean): Promise<Reply> {
    this.#check(url)
    const { signal } = deadline
    signal.throwIfAborted()
    const { hosts: ledger } = this.#shared
    const { method = 'GET', connectTimeout } = request
    if (this.#settings.robots && !request.isForRobots) await this.#obeyRobots(url, { deadline, connectTimeout })
    const own = requestHeaders(url, this.#settings, trusted ? this.#link : undefined)
    const headers = { ...own, ...request.headers }
    const cookie = cookies.headerFor(url)
    if (cookie) headers.cookie = headers.cookie ? `${headers.cookie}; ${cookie}` : cookie
    const target = new URL(publicHref(url))
    target.hash = ''
    if (request.conditions?.url === target.origin + target.pathname + target.search)
      Object.assign(headers, request.conditions.headers)

    const inTime = <T>(work: Promise<T>): Promise<T> =>
      deadline.race(work).catch((error: unknown) => {
        throw signal.aborted ? signal.reason : networkError(error, url)
      })
    const outgoing = { method, headers, signal, connectTimeout, ...(request.body && { body: request.body }) }
    const asker = clientIdentity(this.#settings, own)
    const leave = await this.#enter(url, isRetry ? undefined : asker, deadline)
    let reply: Reply | undefined
    const cancel = (): void => {
      reply?.body.cancel()
      leave()
    }
    try {
      reply = await inTime(this.#transport.send(target, outgoing))
      if (reply.url) this.#check(reply.url)
      if (ledger) await noteHold(reply.url ?? url, asker, reply, ledger)
    } catch (error) {
      cancel()
      throw error
    }
    const { body } = reply
    const read = async (): Promise<Uint8Array | undefined> => {
      let piece: Uint8Array | undefined
      try {
        piece = await inTime(body.read())
        return piece
      } finally {
        if (!piece) leave()
      }
    }
    return { ...reply, body: { read, cancel } }
  }

  async #obeyRobots(url: URL, patience: { deadline: Deadline; connectTimeout?: number }): Promise<void> {
    const { robots } = this.#shared
    if (!robots || url.pathname === '/robots.txt') return
    const { fetchRobots: askRobots, checkRobots } = await import('./politeness/robots.ts')
    const request = { ...patience, headers: { accept: 'text/plain,*/*;q=0.8' }, isForRobots: true }
    const ask = (): ReturnType<typeof askRobots> => askRobots(url, (address) => this.open(address, request))
    checkRobots(url, this.#settings.userAgent, await robots.get(this.cacheKeyFor(url), patience.deadline, ask))
  }

  async #enter(url: URL, asker: string | undefined, deadline: Deadline): Promise<() => void> {
    const { hosts: ledger, acquirePermit: enterSite } = this.#shared
    if (ledger && asker) await checkHold(url, asker, ledger)
    if (ledger) await awaitTurn(url, this.#settings, ledger, deadline)
    const free = await enterSite?.(hostKeyOf(url), deadline)
    const leave = (): void => void (this.#places.delete(leave) && free?.())
    this.#places.add(leave)
    return leave
  }

  #check(url: URL): void {
    if (!isWebUrl(url)) {
      throw new DescryError(
        'invalid_url',
        `The link leads to a ${url.protocol} address. Only http(s) can be previewed.`,
      )
    }
    checkUrlPolicy(url, this.#settings.blockUrls)
    this.guard.checkUrl(url)
  }

  #tooManyRedirects({ redirects }: Chain): DescryError {
    const loops = new Set(redirects.map(({ url }) => url)).size < redirects.length
    const remedy = loops ? 'It goes in a circle: check the link.' : 'Raise maxRedirects to follow it.'
    const message = `${redirects[0]?.url} redirects more than ${this.#settings.maxRedirects} times. ${remedy}`
    return new DescryError('too_many_redirects', message)
  }
}

function withoutRange(request: RequestOptions): RequestOptions {
  const { range: _, ...headers } = request.headers ?? {}
  return { ...request, headers }
}

function asGet(request: RequestOptions): RequestOptions {
  const headers = Object.entries(request.headers ?? {}).filter(([name]) => !name.startsWith('content-'))
  return { ...request, method: 'GET', body: undefined, headers: Object.fromEntries(headers) }
}

/** Some stand-ins for `fetch` have headers without `getSetCookie`. */
function setCookiesOf(headers: HeaderList): string[] {
  return headers.getSetCookie?.() ?? headers.get('set-cookie')?.split(/,(?=\s*[^\s;,=]+=)/) ?? []
}

function redirectTarget(location: string, from: URL): URL {
  // Headers are read a byte a character, and servers do send raw UTF-8 here.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
  const target = escaped.length <= MAX_URL_LENGTH ? parseUrl(escaped, from) : undefined
  if (target) return target
  throw new DescryError('invalid_url', `${publicHref(from)} redirects to an address that is not valid. Check the link.`)
}
