import type { Browser, BrowserContext } from 'playwright-core'
import { DescryError } from '../../model/errors.ts'
import { type FrameGrabber, MAX_IMAGE_SIDE } from '../../model/imaging.ts'
import type { PausedRequestHandler, RequestInterceptor } from './interceptor.ts'
import { readRangeResponse } from './range-response.ts'
import type { PlaybackRequest } from './renderer.ts'

const PAGE = 'https://player.invalid/'
const VIDEO = `${PAGE}video`

const PLAYER = `<!doctype html><video muted preload="metadata" src="${VIDEO}"></video><script>
const video = document.querySelector('video')
const after = (event) => new Promise((resolve) => (video['on' + event] = video.onerror = resolve))
const opened = after('loadedmetadata').then(() => video.videoWidth > 0)
async function frameAt(seconds) {
  if (video.error || seconds >= video.duration) return ''
  video.currentTime = seconds
  await after('seeked')
  if (video.error) return ''
  const { videoWidth: width, videoHeight: height } = video
  const scale = Math.min(1, ${MAX_IMAGE_SIDE} / Math.max(width, height))
  const canvas = document.createElement('canvas')
  canvas.width = Math.round(width * scale) || 1
  canvas.height = Math.round(height * scale) || 1
  canvas.getContext('2d').drawImage(video, 0, 0, canvas.width, canvas.height)
  return canvas.toDataURL('image/jpeg', 0.95).split(',')[1]
}
</script>`

/** Opens a video in a tab that can load only that file. */
export async function withPlayer<T>(
  browser: Browser,
  interceptor: RequestInterceptor,
  { file, deadline }: PlaybackRequest,
  use: (frameAt: FrameGrabber) => Promise<T>,
): Promise<T> {
  let fail = (_: unknown): void => {}
  // A read error must end the work, because Chromium would keep requesting a range that was refused.
  const failed = new Promise<never>((_, reject) => (fail = reject))
  failed.catch(() => {})
  const respond: PausedRequestHandler = async ({ request: { url, headers } }) => {
    if (url === PAGE) return { status: 200, headers: [['content-type', 'text/html']], body: Buffer.from(PLAYER) }
    if (url !== VIDEO) return undefined
    return readRangeResponse(file, headers.Range ?? headers.range).catch((error: unknown) => void fail(error))
  }
  const { userAgent, disconnect } = interceptor.connect('Descry', respond)
  const opening = browser.newContext({ userAgent, acceptDownloads: false })
  const unlessFailed = <Result>(work: Promise<Result>): Promise<Result> => deadline.race(Promise.race([work, failed]))

  async function open(context: BrowserContext): Promise<FrameGrabber> {
    const page = await context.newPage()
    await page.goto(PAGE, { waitUntil: 'domcontentloaded', timeout: 0 })
    if (!(await page.evaluate('opened'))) throw new DescryError('missing_dependency', 'Chromium cannot play it.')
    return async (seconds) => {
      const jpeg = await unlessFailed(page.evaluate<string>(`frameAt(${seconds})`))
      return jpeg ? Buffer.from(jpeg, 'base64') : undefined
    }
  }

  try {
    return await use(await unlessFailed(opening.then(open)))
  } finally {
    disconnect()
    opening.then((context) => context.close()).catch(() => {})
  }
}
