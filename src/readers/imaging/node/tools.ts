import type { ImageInput, ImageTools, TimeLimit } from '../../../model/imaging.ts'
import type { Media } from '../../../model/media.ts'
import { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'
import { findColors } from './colors.ts'
import { renderFirstPage } from './pdf.ts'
import { loadSharp } from './sharp.ts'
import { shrinkImage } from './shrink.ts'
import { pickVideoFrame } from './video.ts'

const SHRINK_TIMEOUT_MS = 10_000
/** In base64 this is 250 KB, the same as a page's screenshot. */
const MAX_SCREENSHOT_BYTES = 187 * 1024
/** Each render uses a CPU core and may use hundreds of megabytes. */
const MAX_CONCURRENT_RENDERS = 4

async function encodeScreenshot(image: ImageInput, deadline: Deadline): Promise<Media> {
  const { bytes, mime, width, height } = await shrinkImage(image, MAX_SCREENSHOT_BYTES, deadline)
  return {
    url: `data:${mime};base64,${Buffer.from(bytes).toString('base64')}`,
    mime,
    width,
    height,
    size: bytes.length,
  }
}

export function createImageTools(): ImageTools {
  const semaphore = new Semaphore()
  const running = new Set<Deadline>()

  async function withDeadline<T>(limit: Partial<TimeLimit>, work: (deadline: Deadline) => Promise<T>): Promise<T> {
    const deadline = new Deadline(Math.floor(limit.remaining ?? SHRINK_TIMEOUT_MS), limit.signal)
    running.add(deadline)
    try {
      return await work(deadline)
    } finally {
      running.delete(deadline)
      deadline.end()
    }
  }
  const withPermit = <T>(limit: TimeLimit, work: (deadline: Deadline) => Promise<T>): Promise<T> =>
    withDeadline(limit, (deadline) => semaphore.run(MAX_CONCURRENT_RENDERS, deadline, () => work(deadline)))

  return {
    canShrink: () => loadSharp('Scaling a picture').then(Boolean, () => false),
    shrink: (image, maxBytes) =>
      withDeadline({}, async (deadline) => (await shrinkImage(image, maxBytes, deadline)).bytes).catch(() => undefined),
    requireSharp: async (purpose) => void (await loadSharp(purpose)),
    encodeScreenshot: (image, limit) => withDeadline(limit, (deadline) => encodeScreenshot(image, deadline)),
    renderFirstPage: (pdf, limit) => withPermit(limit, (deadline) => renderFirstPage(pdf, deadline)),
    pickVideoFrame: (video, limit) => withPermit(limit, (deadline) => pickVideoFrame(video, deadline)),
    findColors: (image, limit) => withDeadline(limit, (deadline) => findColors(image, deadline)),
    async close() {
      for (const deadline of running) deadline.end()
    },
  }
}
