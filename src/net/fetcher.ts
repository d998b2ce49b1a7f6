import { DescryError, findBug, hasCode, toDescryError } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { HeaderList, RangeSource, Resource } from '../model/resource.ts'
import { isWebUrl, MAX_URL_LENGTH, parseUrl, publicHref } from '../text/links/parse.ts'
import { conditionalHeaders, type Validators } from './conditional.ts'
import { isConnectError } from './connect-error.ts'
import { RedirectCookies } from './cookies.ts'
import type { Deadline } from './deadline.ts'
import { isTransientStatus, networkError, retryAfterOf } from './errors.ts'
import { AddressGuard } from './guard/guard.ts'
import { checkUrlPolicy } from './guard/policy.ts'
import { hostKeyOf } from './host-key.ts'
import { clientIdentity } from './politeness/client-identity.ts'
import type { SharedState } from './politeness/shared-state.ts'
import { backoffOf, Throttle, ThrottledError } from './politeness/throttle.ts'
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
  /** These headers are sent on every hop. Their names must be in lower case. */
  headers?: Record<string, string>
  /** Makes the request conditional, on the hop that the validators belong to. */
  validators?: Validators
  body?: OutgoingRequest['body']
  /** With `manual`, a redirect is returned and not followed. */
  redirect?: 'follow' | 'manual'
  /** Overrides the `retries` option. */
  retries?: number
  /** Overrides the preview's deadline, for a step that must end sooner. */
  deadline?: Deadline
  /** The milliseconds that the first hop may take to connect. A failure is not retried, as the caller has a fallback. */
  connectTimeout?: number
  /**
   * Hosts limit their pages, their oEmbed endpoint and their API separately, so each has a backoff of its own. The
   * default is that of pages. The fetcher keeps none for an `api`, whose client knows more ways in which it asks for one.
   */
  backoffScope?: 'oembed' | 'api'
  /** Whether this request fetches robots.txt, and so must not be checked against it. */
  isForRobots?: boolean
}

interface RedirectChain {
  request: RequestOptions
  cookies: RedirectCookies
  redirects: Resource['redirects']
  /** Every URL that the chain has been redirected to. */
  targets: URL[]
  /** Once a chain has left the link's origin, it carries no credentials, even if it comes back. */
  trusted: boolean
}

/** Waits for a permit to send a request to a host, and resolves to the function that releases it. */
export type AcquirePermit = (host: string, deadline: Deadline) => Promise<() => void>

/** The per-host limits that a fetcher shares with others. A fetcher without any, such as a webhook's, is not limited. */
export type HostLimits = Partial<SharedState> & { acquirePermit?: AcquirePermit }

const REDIRECTS = new Set([301, 302, 303, 307, 308])
/** A request may wait this share of its remaining time for `siteRate`. It needs the rest to get its response. */
const MAX_PACING_SHARE = 0.75

/** Makes every request of one preview, so that the SSRF guard, the policy and the deadline apply to all of them. */
export class Fetcher {
  readonly guard: AddressGuard
  /** The URLs that the link has redirected to. They identify the site even if the last hop fails. */
  readonly linkRedirects: URL[] = []
  #link: URL
  readonly #settings: Settings
  readonly #transport: Transport
  readonly #deadline: Deadline
  readonly #limits: HostLimits
  /** The functions that release the permits of unfinished requests. */
  readonly #permits = new Set<() => void>()

  constructor(link: URL, settings: Settings, transport: Transport, deadline: Deadline, limits: HostLimits = {}) {
    this.#limits = limits
    this.guard = new AddressGuard(settings.allowPrivate)
    this.#link = link
    this.#settings = settings
    this.#transport = transport
    this.#deadline = deadline
  }

  /** Follows redirects and resolves to the final response, whatever its status. Read its body to the end, or cancel it. */
  open(url: URL, request: RequestOptions = {}): Promise<Resource> {
    const targets = url === this.#link ? this.linkRedirects : []
    return this.#follow(url, { request, cookies: new RedirectCookies(), redirects: [], targets, trusted: true })
  }

  /** Releases the permits of responses whose bodies were neither read to the end nor cancelled. */
  end(): void {
    for (const release of this.#permits) release()
  }

  get link(): URL {
    return this.#link
  }

  /** Switches a link that was typed without a scheme between http and https. */
  setLinkProtocol(protocol: 'http:' | 'https:'): void {
    this.linkRedirects.length = 0
    this.#link = new URL(protocol + this.#link.href.slice(this.#link.protocol.length))
  }

  /** Returns a per-origin cache key that separates clients whom the site or the SSRF guard may treat differently. */
  cacheKeyFor(url: URL): string {
    const { allowPrivate, blockUrls } = this.#settings
    const own = requestHeaders(url, this.#settings, url.origin === this.#link.origin ? this.#link : undefined)
    return url.origin + clientIdentity(this.#settings, own) + JSON.stringify([allowPrivate, blockUrls])
  }

  async #follow(url: URL, chain: RedirectChain): Promise<Resource> {
    if (chain.redirects.length > this.#settings.maxRedirects) throw this.#tooManyRedirects(chain)
    chain.trusted &&= url.origin === this.#link.origin
    const reply = await this.#sendWithRetries(url, chain)
    if (chain.request.connectTimeout) chain.request = { ...chain.request, connectTimeout: undefined }
    const location = chain.request.redirect !== 'manual' && REDIRECTS.has(reply.status) && reply.headers.get('location')

    const moveTo = async (next: URL): Promise<Resource> => {
      await chain.cookies.store(url, setCookiesOf(reply.headers))
      chain.redirects.push({ url: publicHref(url), status: reply.status })
      next.hash ||= url.hash
      chain.targets.push(next)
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

  async #openRange(
    url: URL,
    chain: RedirectChain,
    first: Reply,
    start: number,
    end: number,
  ): Promise<RangeSource | undefined> {
    const headers = { ...chain.request.headers, range: `bytes=${start}-${end - 1}`, 'accept-encoding': 'identity' }
    const request = { ...chain.request, headers, validators: undefined }
    const part = await this.#follow(url, { ...chain, redirects: [], targets: [], request })
    if (contentRangeOf(part)?.start === start && !isCompressed(part) && isSameFile(first, part))
      return { ...part.body, size: part.size }
    part.body.cancel()
    return undefined
  }

  async #sendWithRetries(url: URL, chain: RedirectChain): Promise<Reply> {
    const { retries = this.#settings.retries, deadline = this.#deadline, connectTimeout } = chain.request
    let hasAnswered = false
    for (let attempt = 0; ; attempt++) {
      let wait = this.#settings.retryDelay * 2 ** attempt * (1 + Math.random() / 2)
      // There is no retry if its backoff would outlast the deadline, because the real failure says more than a timeout.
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

  async #send(
    url: URL,
    { request, cookies, trusted }: RedirectChain,
    deadline: Deadline,
    isRetry: boolean,
  ): Promise<Reply> {
    this.#check(url)
    const { signal } = deadline
    signal.throwIfAborted()
    const { method = 'GET', connectTimeout, backoffScope = '' } = request
    if (this.#settings.robots && !request.isForRobots) await this.#obeyRobots(url, { deadline, connectTimeout })
    const own = requestHeaders(url, this.#settings, trusted ? this.#link : undefined)
    const headers = { ...own, ...request.headers, ...conditionalHeaders(url, request.validators) }
    const cookie = cookies.headerFor(url)
    if (cookie) headers.cookie = headers.cookie ? `${headers.cookie}; ${cookie}` : cookie
    const target = new URL(publicHref(url))
    target.hash = ''

    const inTime = <T>(work: Promise<T>): Promise<T> =>
      deadline.race(work).catch((error: unknown) => {
        if (signal.aborted) throw signal.reason
        throw !this.#transport.isFetch && findBug(error) ? toDescryError(error) : networkError(error, url)
      })
    const outgoing = { method, headers, signal, connectTimeout, ...(request.body && { body: request.body }) }
    const client = backoffScope === 'api' ? undefined : backoffScope + clientIdentity(this.#settings, own)
    // A retry has already waited for as long as its response asked, so it is exempt from the backoff.
    await this.#throttleFor(url, isRetry ? undefined : client, deadline)?.wait(deadline)
    const release = await this.#acquirePermit(url, deadline)
    let reply: Reply | undefined
    const cancel = (): void => {
      reply?.body.cancel()
      release()
    }
    try {
      reply = await inTime(this.#transport.send(target, outgoing))
      if (reply.url) this.#check(reply.url)
      const backoff = client === undefined ? 0 : backoffOf(reply)
      if (backoff > 0) await this.#throttleFor(reply.url ?? url, client, deadline)?.backOff(reply.status, backoff)
    } catch (error) {
      cancel()
      throw error
    }
    const { body } = reply
    const read = async (): Promise<Uint8Array | undefined> => {
      let chunk: Uint8Array | undefined
      try {
        chunk = await inTime(body.read())
        return chunk
      } finally {
        if (!chunk) release()
      }
    }
    return { ...reply, body: { read, cancel } }
  }

  async #obeyRobots(url: URL, timeouts: { deadline: Deadline; connectTimeout?: number }): Promise<void> {
    const { robots } = this.#limits
    if (!robots || url.pathname === '/robots.txt') return
    const { fetchRobots, checkRobots } = await import('./politeness/robots.ts')
    const request = { ...timeouts, headers: { accept: 'text/plain,*/*;q=0.8' }, isForRobots: true }
    const load = (): ReturnType<typeof fetchRobots> => fetchRobots(url, (address) => this.open(address, request))
    checkRobots(url, this.#settings.userAgent, await robots.get(this.cacheKeyFor(url), timeouts.deadline, load))
  }

  #throttleFor(url: URL, client: string | undefined, deadline: Deadline): Throttle | undefined {
    const { hosts } = this.#limits
    const { siteRate } = this.#settings
    const maxPacingWait = Math.floor(deadline.remaining * MAX_PACING_SHARE)
    const rules = { client, interval: siteRate && 1000 / siteRate, maxBackoffWait: 0, maxPacingWait }
    return hosts && new Throttle(hosts, url, rules)
  }

  async #acquirePermit(url: URL, deadline: Deadline): Promise<() => void> {
    const releasePermit = await this.#limits.acquirePermit?.(hostKeyOf(url), deadline)
    const release = (): void => void (this.#permits.delete(release) && releasePermit?.())
    this.#permits.add(release)
    return release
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

  #tooManyRedirects({ redirects }: RedirectChain): DescryError {
    const loops = new Set(redirects.map(({ url }) => url)).size < redirects.length
    const remedy = loops ? 'The redirects form a loop. Check the link.' : 'Raise maxRedirects to follow it.'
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

/** The headers of some `fetch` replacements have no `getSetCookie`. */
function setCookiesOf(headers: HeaderList): string[] {
  return headers.getSetCookie?.() ?? headers.get('set-cookie')?.split(/,(?=\s*[^\s;,=]+=)/) ?? []
}

function redirectTarget(location: string, from: URL): URL {
  // Headers are decoded as Latin-1, but servers do send raw UTF-8 here, so each high byte is percent-encoded.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
  const target = escaped.length <= MAX_URL_LENGTH ? parseUrl(escaped, from) : undefined
  if (target) return target
  throw new DescryError('invalid_url', `${publicHref(from)} redirects to an address that is not valid. Check the link.`)
}
