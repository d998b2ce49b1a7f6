import type { Browser, BrowserContext, CDPSession } from 'playwright-core'
import { chunkSource } from '../../model/bytes.ts'
import type { Media } from '../../model/media.ts'
import type { Resource } from '../../model/resource.ts'
import { webUrl } from '../../text/links/parse.ts'
import { userAgentOf } from '../request-headers.ts'
import type { RequestInterceptor } from './interceptor.ts'
import { DOCUMENT_SCRIPT, evaluateText, WATCHER_SCRIPT } from './page-scripts.ts'
import { Relay } from './relay.ts'
import type { RenderedPage, RenderRequest } from './renderer.ts'
import { waitUntilRendered } from './wait.ts'
import { relaySocket } from './websockets.ts'

/** This is the usual size of an Open Graph image. */
const VIEWPORT = { width: 1200, height: 630 }
/** These JPEG qualities are tried in turn, until the screenshot fits the limit on `data:` images. */
const QUALITIES = [80, 55, 30, 10]
const MAX_PICTURE_LENGTH = 250 * 1024
const A4_IN_INCHES = { paperWidth: 8.27, paperHeight: 11.69 }
const MAX_PDF_BYTES = 8 * 1024 * 1024
/** This much of the remaining time is reserved for reading a page that has not finished loading. */
const RESERVE = { share: 0.25, most: 1000 }

/** Renders a page in its own browser context, which shares no cookies, storage or cache with any other. */
export async function withTab<T>(
  browser: Browser,
  interceptor: RequestInterceptor,
  job: RenderRequest,
  use: (page: RenderedPage) => Promise<T>,
): Promise<T> {
  const relay = new Relay(job)
  const { userAgent, disconnect } = interceptor.connect(userAgentOf(job.settings), (paused) => relay.answer(paused))
  const sockets: ((() => void) | undefined)[] = []
  const opening = browser.newContext({ userAgent, viewport: VIEWPORT, serviceWorkers: 'block', acceptDownloads: false })

  async function work(context: BrowserContext): Promise<T> {
    await context.addInitScript(WATCHER_SCRIPT)
    // The cookies are added one at a time, because Chromium rejects a whole list if one of them is invalid.
    const cookies = (await job.response.redirectCookies?.()) ?? []
    await Promise.allSettled(cookies.map((cookie) => context.addCookies([cookie])))
    await context.routeWebSocket(/./, (route) => void sockets.push(relaySocket(route, relay, job)))
    const page = await context.newPage()
    context.on('page', (popup) => void popup.close().catch(() => {}))
    const ended = new Promise<never>((_, reject) => {
      page.on('crash', () => reject(new Error('the page crashed.')))
      page.on('close', () => reject(new Error('the browser closed it.')))
    })
    const rendering = context.newCDPSession(page).then(async (session) => use(await render(session, relay, job)))
    return Promise.race([rendering, ended])
  }

  try {
    return await job.deadline.race(opening.then(work))
  } finally {
    disconnect()
    relay.end()
    for (const close of sockets) close?.()
    opening.then((context) => context.close()).catch(() => {})
  }
}

async function render(session: CDPSession, relay: Relay, job: RenderRequest): Promise<RenderedPage> {
  relay.mainFrame = (await session.send('Page.getFrameTree')).frameTree.frame.id
  const { errorText } = await session.send('Page.navigate', { url: relay.address.href })
  if (errorText) throw new Error(`Chromium would not open it (${errorText}).`)
  const reserve = Math.min(RESERVE.most, job.deadline.remaining * RESERVE.share)
  const isRendered = await waitUntilRendered(session, relay, job, reserve)
  const resource = await documentOf(session, relay, job)
  if (!isRendered && !job.deadline.signal.aborted) {
    const message = 'The page was still loading when the time ran out. Raise timeout to wait longer.'
    job.warnings.push({ code: 'timeout', leaves: 'partial', message })
  }
  return { resource, screenshot: () => screenshot(session), pdf: () => pdf(session) }
}

async function documentOf(session: CDPSession, relay: Relay, { settings }: RenderRequest): Promise<Resource> {
  // One character over the limit lets the reader see that there was more.
  const html = await evaluateText(session, DOCUMENT_SCRIPT, settings.maxBytes + 1)
  const { frame } = (await session.send('Page.getFrameTree')).frameTree
  const url = webUrl(frame.url + (frame.urlFragment ?? ''))
  if (!html || !url) throw new Error('its script left nothing to read.')
  const headers = new Headers([...relay.shown.headers])
  headers.set('content-type', 'text/html; charset=utf-8')
  const hasMoved =
    url.href !== relay.address.href && (url.origin !== relay.address.origin || webUrl(relay.shown.url.href))
  return { ...relay.shown, url: hasMoved ? url : relay.shown.url, headers, body: chunkSource([Buffer.from(html)]) }
}

async function pdf(session: CDPSession): Promise<Media> {
  const { data } = await session.send('Page.printToPDF', { ...A4_IN_INCHES, printBackground: true })
  const size = Buffer.byteLength(data, 'base64')
  if (size > MAX_PDF_BYTES) throw new Error('it is larger than 8 MiB.')
  return { url: `data:application/pdf;base64,${data}`, mime: 'application/pdf', size }
}

async function screenshot(session: CDPSession): Promise<Media> {
  for (const quality of QUALITIES) {
    const { data } = await session.send('Page.captureScreenshot', { format: 'jpeg', quality })
    if (data.length > MAX_PICTURE_LENGTH) continue
    const size = Buffer.byteLength(data, 'base64')
    return { url: `data:image/jpeg;base64,${data}`, mime: 'image/jpeg', ...VIEWPORT, size }
  }
  throw new Error('the picture is too large.')
}
