import { setMaxListeners } from 'node:events'
import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { HeaderList, Resource } from '../../model/resource.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { Deadline } from '../deadline.ts'
import { Semaphore } from '../semaphore.ts'
import type { BrowserResponse, PausedRequest } from './interceptor.ts'
import type { RenderRequest } from './renderer.ts'

const MAX_REQUESTS = 500
const MAX_CONCURRENT = 16
/** The total bytes that a page may load, as a multiple of `maxBytes`. */
const MAX_BODIES = 8
/** A local file is rendered at this URL, because a `file:` page could read other files. */
const FILE_ADDRESS = new URL('https://local-file.invalid/')

/** Nothing that a preview shows depends on these. An event stream would never end. */
const SKIPPED = /^(?:Media|TextTrack|Ping|CSPViolationReport|Prefetch|Manifest|EventSource)$/
const NOT_SENT = /^(?:user-agent|sec-ch-ua.*|host|connection|content-length|accept-encoding)$/
const NOT_PASSED_BACK = /^(?:content-(?:encoding|length)|transfer-encoding|connection|set-cookie|alt-svc)$/

function headersFor(headers: HeaderList): [string, string][] {
  const cookies = (headers.getSetCookie?.() ?? []).map((cookie): [string, string] => ['set-cookie', cookie])
  return [...[...headers].filter(([name]) => !NOT_PASSED_BACK.test(name)), ...cookies]
}

/** Answers a page's requests through the preview's fetcher, one redirect hop at a time, so the SSRF guard sees each. */
export class Relay {
  readonly address: URL
  mainFrame: string | undefined
  /** The number of requests that the page may be waiting for. */
  pending = 0
  lastAnsweredAt = 0
  /** The response of the page that the browser is showing. */
  shown: Pick<Resource, 'url' | 'status' | 'headers' | 'redirects'>
  /** The error of a navigation that the page's script started. */
  failure: unknown

  readonly #job: RenderRequest
  readonly #deadline: Deadline
  readonly #semaphore = new Semaphore()
  readonly #warned = new Set<string>()
  #requests = 0
  #bytes = 0
  #isOpened = false

  constructor(job: RenderRequest) {
    this.#job = job
    this.#deadline = new Deadline(job.settings.timeout, job.deadline.signal)
    // Each request listens to this signal, and Node warns of a leak at more than ten listeners.
    setMaxListeners(0, this.#deadline.signal)
    this.address = webUrl(publicHref(job.url)) ?? FILE_ADDRESS
    const { status, headers, redirects } = job.response
    this.shown = { url: job.url, status, headers, redirects }
  }

  /** Aborts the requests that are still in progress. */
  end(): void {
    this.#deadline.end()
  }

  async answer(paused: PausedRequest): Promise<BrowserResponse | undefined> {
    const { resourceType, frameId, request } = paused
    const isPage = resourceType === 'Document' && frameId === this.mainFrame
    if (isPage && !this.#isOpened) return this.#served()
    const url = webUrl(request.url)
    if (!url || url.origin === FILE_ADDRESS.origin || this.#isSkipped(resourceType, url)) return undefined
    this.pending++
    try {
      this.count()
      return await this.#semaphore.run(MAX_CONCURRENT, this.#deadline, () => this.#fetch(url, paused, isPage))
    } catch (error) {
      if (isPage) this.failure ??= error
      else this.warnOf(error)
      return undefined
    } finally {
      this.pending--
      this.lastAnsweredAt = performance.now()
    }
  }

  /** Counts a request, or bytes received, against the page's limits. */
  count(bytes?: number): void {
    if (bytes === undefined) this.#requests++
    else this.#bytes += bytes
    const maxBytes = MAX_BODIES * this.#job.settings.maxBytes
    if (this.#requests > MAX_REQUESTS || this.#bytes > maxBytes)
      throw new DescryError('too_large', `it exceeds the limit of ${MAX_REQUESTS} requests or ${maxBytes} bytes.`)
  }

  /** Every page has requests that fail, so only those that Descry refused get a warning, once for each reason. */
  warnOf(error: unknown): void {
    if (!hasCode(error, 'blocked_address', 'blocked_by_policy', 'too_large') || this.#warned.has(error.code)) return
    this.#warned.add(error.code)
    this.#job.warnings.push({
      code: error.code,
      message: `A request of the page was refused: ${error.message}`,
      leaves: 'degraded',
    })
  }

  #isSkipped(resourceType: string, { pathname }: URL): boolean {
    if (resourceType === 'Image' || resourceType === 'Font') return !this.#job.needsImages
    return SKIPPED.test(resourceType) || (resourceType === 'Other' && /\.(?:ico|png|svg)$/.test(pathname))
  }

  #served(): BrowserResponse {
    this.#isOpened = true
    const { html, response } = this.#job
    const headers = headersFor(response.headers).filter(([name]) => !/^content-(?:type|disposition)$/.test(name))
    return { status: 200, headers: [...headers, ['content-type', 'text/html; charset=utf-8']], body: Buffer.from(html) }
  }

  async #fetch(url: URL, { request }: PausedRequest, isPage: boolean): Promise<BrowserResponse> {
    const { fetcher, settings } = this.#job
    const pieces = request.postDataEntries?.map(({ bytes = '' }) => Buffer.from(bytes, 'base64'))
    const reply = await fetcher.open(url, {
      method: request.method,
      headers: this.#headersOf(request.headers, url),
      body: pieces && Buffer.concat(pieces),
      redirect: 'manual',
      retries: 0,
      deadline: this.#deadline,
    })
    const read = async (): Promise<Uint8Array | undefined> => {
      const piece = await reply.body.read()
      this.count(piece?.length ?? 0)
      return piece
    }
    const { bytes, complete } = await readUpTo({ read, cancel: reply.body.cancel }, settings.maxBytes)
    if (!complete) throw new DescryError('too_large', `${publicHref(url)} is too large. Raise maxBytes to load it.`)
    if (isPage) this.#moveTo(reply)
    return { status: reply.status, headers: headersFor(reply.headers), body: bytes }
  }

  /** The fetcher adds the caller's own headers where they may go, and the browser's must not displace them. */
  #headersOf(browsers: Record<string, string>, url: URL): Record<string, string> {
    const callers = new Headers(this.#job.settings.headers)
    const headers = new Headers(browsers)
    const isOwnSite =
      url.origin === this.address.origin &&
      this.#job.response.redirects.every((hop) => new URL(hop.url).origin === url.origin)
    if (callers.has('accept-language')) headers.delete('accept-language')
    if (isOwnSite && callers.has('cookie') && headers.has('cookie'))
      headers.set('cookie', `${callers.get('cookie')}; ${headers.get('cookie')}`)
    return Object.fromEntries([...headers].filter(([name]) => !NOT_SENT.test(name)))
  }

  #moveTo({ url, status, headers }: Resource): void {
    const redirects = [...this.shown.redirects, { url: publicHref(this.shown.url), status: this.shown.status }]
    const { maxRedirects } = this.#job.settings
    if (redirects.length > maxRedirects) {
      const message = `${this.address} navigates more than ${maxRedirects} times. Raise maxRedirects to follow it.`
      throw new DescryError('too_many_redirects', message)
    }
    this.shown = { url, status, headers, redirects }
  }
}
