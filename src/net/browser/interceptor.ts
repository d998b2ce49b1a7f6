import { randomUUID } from 'node:crypto'
import type { Browser, CDPSession } from 'playwright-core'

/** A request that Chromium has put on hold, in the words of its protocol. */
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

/** Gives nothing to refuse the request. */
export type PausedRequestHandler = (paused: PausedRequest) => Promise<BrowserResponse | undefined>

const TAG = / Tab\/([\w-]+)$/

/**
 * Holds every request of a whole browser, and hands it to the preview that it belongs to. Playwright's own routing
 * will not do: it lets the hops of a redirect go to the network, and it waives CORS.
 *
 * Frames, workers and pop-ups all inherit their page's User-Agent, so a tag on that tells whose a request is. The
 * tag is never sent. A request without one is refused.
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

  /** Gives the User-Agent for a context whose requests are to go to `answerer`. */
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
      // Chromium would not take the answer, or the page has gone. Refusing is all that is left.
    }
    // After any other reason, Chromium puts its own error page in place of the one that asked.
    await this.#session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }).catch(() => {})
  }

  async #fulfil(requestId: string, { status, headers, body }: BrowserResponse): Promise<void> {
    await this.#session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: status,
      // Without one, a status that Chromium does not know is an error.
      responsePhrase: 'Relayed',
      responseHeaders: headers.map(([name, value]) => ({ name, value })),
      body: Buffer.from(body.buffer, body.byteOffset, body.length).toString('base64'),
    })
  }
}
