import type { ImageInput, ImageTools, TimeLimit } from '../../../model/imaging.ts'
import type { Media } from '../../../model/media.ts'
import { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'
import { findColors } from './colors.ts'
import { renderFirstPage } from './pdf.ts'
import { loadSharp } from './sharp.ts'
import { shrinkImage } from './shrink.ts'
import { pickVideoFrame } from './video.ts'

const TIME_TO_SHRINK = 10_000
/** As base64 this is 250 kB, like a page's screenshot. */
const MAX_STILL_BYTES = 187 * 1024
/** Each takes a core, and may take hundreds of megabytes. */
const DRAWN_AT_ONCE = 4

async function still(picture: ImageInput, deadline: Deadline): Promise<Media> {
  const { bytes, mime, width, height } = await shrinkImage(picture, MAX_STILL_BYTES, deadline)
  return {
    url: `data:${mime};base64,${Buffer.from(bytes).toString('base64')}`,
    mime,
    width,
    height,
    size: bytes.length,
  }
}

export function createImageTools(): ImageTools {
  const turns = new Semaphore()
  const underWay = new Set<Deadline>()

  async function within<T>(limit: Partial<TimeLimit>, work: (deadline: Deadline) => Promise<T>): Promise<T> {
    const deadline = new Deadline(Math.floor(limit.remaining ?? TIME_TO_SHRINK), limit.signal)
    underWay.add(deadline)
    try {
      return await work(deadline)
    } finally {
      underWay.delete(deadline)
      deadline.end()
    }
  }
  const inTurn = <T>(limit: TimeLimit, work: (deadline: Deadline) => Promise<T>): Promise<T> =>
    within(limit, (deadline) => turns.run(DRAWN_AT_ONCE, deadline, () => work(deadline)))

  return {
    canShrink: () => loadSharp('Scaling a picture').then(Boolean, () => false),
    shrink: (picture, maxBytes) =>
      within({}, async (deadline) => (await shrinkImage(picture, maxBytes, deadline)).bytes).catch(() => undefined),
    requireSharp: async (purpose) => void (await loadSharp(purpose)),
    encodeScreenshot: (picture, limit) => within(limit, (deadline) => still(picture, deadline)),
    renderFirstPage: (pdf, limit) => inTurn(limit, (deadline) => renderFirstPage(pdf, deadline)),
    pickVideoFrame: (film, limit) => inTurn(limit, (deadline) => pickVideoFrame(film, deadline)),
    findColors: (picture, limit) => within(limit, (deadline) => findColors(picture, deadline)),
    async close() {
      for (const deadline of underWay) deadline.end()
    },
  }
}
