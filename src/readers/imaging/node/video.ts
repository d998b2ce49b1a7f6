import { DescryError, hasCode } from '../../../model/errors.ts'
import type { FrameGrabber, Pixels, VideoInput } from '../../../model/imaging.ts'
import { findProgram } from '../../../net/browser/find-chromium.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { createFfmpegPlayer } from './ffmpeg.ts'
import { decodeImage } from './shrink.ts'

/** Where to look, as shares of the whole. The very start is mostly a fade or a logo, and the end the credits. */
const SHARES = [0.2, 0.45, 0.7, 0.9]
/** In seconds. */
const FIRST_STEP = 5
const STEPS_IN_THE_DARK = 5
/** Beyond this, the way from a key frame to an exact time costs more than it gains. */
const SMALL_FILM = 8 * 1024 * 1024
/** Levels out of 255. */
const DARK = 40
const GLARING = 235
const GOOD_SPREAD = 40
/** Good enough to look no further. */
const TELLING = 0.6
const INSTALL = 'A frame of this video needs ffmpeg (on Debian: sudo apt-get install ffmpeg)'

/** From 0 to 1: how much of a frame is neither black nor white, and how much it varies. */
function interestOf({ data, channels }: Pixels): number {
  let [count, lit, sum, squares] = [0, 0, 0, 0]
  // A prime step does not fall in with the columns.
  for (let at = 0; at < data.length; at += channels * 13) {
    const [red, green, blue] = [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0]
    const level = (red + green + blue) / 3
    if (Math.max(red, green, blue) > DARK && level < GLARING) lit++
    count++
    sum += level
    squares += level * level
  }
  const spread = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2))
  return (lit / count + Math.min(1, spread / GOOD_SPREAD)) / 2
}

/** Each place is answered with whether it had a frame. */
function* placesIn({ file, duration }: VideoInput): Generator<Parameters<FrameGrabber>, void, boolean> {
  if (duration) {
    let isAsLongAsSaid = true
    for (const isExact of file.size > SMALL_FILM ? [false, true] : [true])
      for (const share of SHARES) isAsLongAsSaid = yield [share * duration, isExact]
    if (isAsLongAsSaid) return
  }
  // With no duration to trust, it goes ever further, and halfway back once it has passed the end.
  let [reached, end] = [0, Number.POSITIVE_INFINITY]
  for (let step = 0; step < STEPS_IN_THE_DARK; step++) {
    const seconds = Math.min(reached * 4 || FIRST_STEP, (reached + end) / 2)
    if (yield [seconds, true]) reached = seconds
    else end = seconds
    // Where even the start has no frame, nothing has.
    if (step === 0 && reached === 0 && !(yield [0, true])) return
  }
}

async function bestFrame(film: VideoInput, frameAt: FrameGrabber, deadline: Deadline): Promise<Pixels> {
  let best: { frame: Pixels; interest: number } | undefined
  try {
    const places = placesIn(film)
    for (let place = places.next(); !place.done; ) {
      const picture = await deadline.race(frameAt(...place.value))
      place = places.next(picture !== undefined)
      if (!picture) continue
      const frame = await decodeImage(picture, deadline)
      const interest = interestOf(frame)
      if (!best || interest > best.interest) best = { frame, interest }
      if (interest >= TELLING) break
    }
  } catch (error) {
    // A plain frame is better than none, but a black one is not worth keeping in a cache.
    if (!best?.interest) throw error
  }
  if (!best) throw new Error('no frame of it can be decoded.')
  return best.frame
}

/** The first frame that shows something, out of a few, or else the one that shows most. */
export async function pickVideoFrame(film: VideoInput, deadline: Deadline): Promise<Pixels> {
  const ffmpeg = findProgram('ffmpeg')
  const play = ffmpeg ? createFfmpegPlayer(ffmpeg, film.file, deadline) : film.fallbackPlayer
  try {
    return await play((frameAt) => bestFrame(film, frameAt, deadline))
  } catch (cause) {
    if (!hasCode(cause, 'missing_dependency')) throw cause
    throw new DescryError('missing_dependency', `${INSTALL}, as no browser can stand in. ${cause.message}`, { cause })
  }
}
