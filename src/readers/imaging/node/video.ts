import { DescryError, hasCode } from '../../../model/errors.ts'
import type { FrameGrabber, Pixels, VideoInput } from '../../../model/imaging.ts'
import { findProgram } from '../../../net/browser/find-chromium.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { createFfmpegPlayer } from './ffmpeg.ts'
import { decodeImage } from './shrink.ts'

/** The positions to try, as fractions of the duration. They avoid an opening fade or logo and the closing credits. */
const SEEK_FRACTIONS = [0.2, 0.45, 0.7, 0.9]
const FIRST_SEEK_SECONDS = 5
const MAX_BLIND_SEEKS = 5
/** In a larger file, key frames are tried first, because decoding up to an exact time costs more than it gains. */
const SMALL_VIDEO_BYTES = 8 * 1024 * 1024
/** These are brightness levels from 0 to 255. */
const DARK_LEVEL = 40
const BRIGHT_LEVEL = 235
const GOOD_DEVIATION = 40
/** The search stops at the first frame with this score. */
const GOOD_SCORE = 0.6
const INSTALL_HINT = 'A frame of this video needs ffmpeg (on Debian: sudo apt-get install ffmpeg)'

/** Scores a frame from 0 to 1, by its share of pixels that are neither black nor white and by its contrast. */
function scoreFrame({ data, channels }: Pixels): number {
  let [count, lit, sum, squares] = [0, 0, 0, 0]
  // Only every 13th pixel is sampled, for speed. A prime step rarely lines up with the image's columns.
  for (let at = 0; at < data.length; at += channels * 13) {
    const [red, green, blue] = [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0]
    const level = (red + green + blue) / 3
    if (Math.max(red, green, blue) > DARK_LEVEL && level < BRIGHT_LEVEL) lit++
    count++
    sum += level
    squares += level * level
  }
  const deviation = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2))
  return (lit / count + Math.min(1, deviation / GOOD_DEVIATION)) / 2
}

/** Yields the positions to try. The caller passes back whether each position had a frame. */
function* seekPositions({ file, duration }: VideoInput): Generator<Parameters<FrameGrabber>, void, boolean> {
  if (duration) {
    let isDurationRight = true
    for (const isExact of file.size > SMALL_VIDEO_BYTES ? [false, true] : [true])
      for (const fraction of SEEK_FRACTIONS) isDurationRight = yield [fraction * duration, isExact]
    if (isDurationRight) return
  }
  // Without a reliable duration, seek exponentially further, and bisect after overshooting the end.
  let [reached, end] = [0, Number.POSITIVE_INFINITY]
  for (let step = 0; step < MAX_BLIND_SEEKS; step++) {
    const seconds = Math.min(reached * 4 || FIRST_SEEK_SECONDS, (reached + end) / 2)
    if (yield [seconds, true]) reached = seconds
    else end = seconds
    // If even the start has no frame, the video cannot be decoded.
    if (step === 0 && reached === 0 && !(yield [0, true])) return
  }
}

async function findBestFrame(video: VideoInput, grabFrame: FrameGrabber, deadline: Deadline): Promise<Pixels> {
  let best: { frame: Pixels; score: number } | undefined
  try {
    const positions = seekPositions(video)
    for (let position = positions.next(); !position.done; ) {
      const image = await deadline.race(grabFrame(...position.value))
      position = positions.next(image !== undefined)
      if (!image) continue
      const frame = await decodeImage(image, deadline)
      const score = scoreFrame(frame)
      if (!best || score > best.score) best = { frame, score }
      if (score >= GOOD_SCORE) break
    }
  } catch (error) {
    // A dull frame is better than an error, but a black one is not worth caching.
    if (!best?.score) throw error
  }
  if (!best) throw new Error('no frame of it can be decoded.')
  return best.frame
}

/** Tries a few positions and returns the first good frame, or else the one with the best score. */
export async function pickVideoFrame(video: VideoInput, deadline: Deadline): Promise<Pixels> {
  const ffmpeg = findProgram('ffmpeg')
  const play = ffmpeg ? createFfmpegPlayer(ffmpeg, video.file, deadline) : video.fallbackPlayer
  try {
    return await play((grabFrame) => findBestFrame(video, grabFrame, deadline))
  } catch (cause) {
    if (!hasCode(cause, 'missing_dependency')) throw cause
    const message = `${INSTALL_HINT}, because no browser could be used instead. ${cause.message}`
    throw new DescryError('missing_dependency', message, { cause })
  }
}
