import { randomUUID } from 'node:crypto'
import type { Browser, CDPSession } from 'playwright-core'

/** A request that Chromium has paused, as the DevTools protocol reports it in `Fetch.requestPaused`. */
export interface PausedRequest {
  frameId: string
  resourceType: string
  request: {
    url: string
    method: string
    headers: Record<string, string>
    postDataEntries?: { bytes?: string }[]
  }
}

export interface BrowserResponse {
  status: number
  headers: [string, string][]
  body: Uint8Array
}

/** Returns the response for a request, or `undefined` to refuse it. */
export type PausedRequestHandler = (paused: PausedRequest) => Promise<BrowserResponse | undefined>

const TAG = / Tab\/([\w-]+)$/

/**
 * Intercepts every request of a browser, and passes it to the preview that it belongs to. Playwright's own routing is
 * not safe enough, because it sends redirected requests to the network and bypasses CORS.
 *
 * Frames, workers and pop-ups inherit their page's User-Agent, so a tag in that header identifies the preview. The tag
 * is never sent to a server. A request without a tag is refused.
 */
export class RequestInterceptor {
  readonly #session: CDPSession
  readonly #handlers = new Map<string, PausedRequestHandler>()

  private constructor(session: CDPSession) {
    this.#session = session
    session.on('Fetch.requestPaused', (paused) => void this.#handle(paused.requestId, paused))
  }

  static async of(browser: Browser): Promise<RequestInterceptor> {
    const session = await browser.newBrowserCDPSession()
    const interceptor = new RequestInterceptor(session)
    await session.send('Fetch.enable')
    return interceptor
  }

  /** Registers `handler`, and returns the tagged User-Agent that routes a browser context's requests to it. */
  connect(userAgent: string, handler: PausedRequestHandler): { userAgent: string; disconnect(): void } {
    const tag = randomUUID()
    this.#handlers.set(tag, handler)
    return { userAgent: `${userAgent} Tab/${tag}`, disconnect: () => this.#handlers.delete(tag) }
  }

  async #handle(requestId: string, paused: PausedRequest): Promise<void> {
    const [, userAgent = ''] = Object.entries(paused.request.headers).find(([name]) => /^user-agent$/i.test(name)) ?? []
    try {
      const response = await this.#handlers.get(TAG.exec(userAgent.slice(-50))?.[1] ?? '')?.(paused)
      if (response) return await this.#fulfil(requestId, response)
    } catch {
      // Chromium rejected the response, or the page has closed. The request is refused below.
    }
    // With any reason other than `Aborted`, Chromium would replace the requesting page with its own error page.
    await this.#session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }).catch(() => {})
  }

  async #fulfil(requestId: string, { status, headers, body }: BrowserResponse): Promise<void> {
    await this.#session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: status,
      // Without a phrase, Chromium rejects any status code that it does not know.
      responsePhrase: 'Relayed',
      responseHeaders: headers.map(([name, value]) => ({ name, value })),
      body: Buffer.from(body.buffer, body.byteOffset, body.length).toString('base64'),
    })
  }
}
