import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import type { ImageInput, ImageTools, VideoPlayer } from '../../model/imaging.ts'
import type { Media } from '../../model/media.ts'
import type { Deadline } from '../../net/deadline.ts'
import { bestCandidate, type Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { type RangeReader, withRangeReader } from './range-reader.ts'
import { withScreenshot } from './screenshot-claim.ts'

/** The bytes that may be read of a file, as a multiple of `maxBytes`. */
const BUDGET = 4
/** The capture may take this share of the remaining time. The rest is for encoding and for later steps. */
const SHARE_OF_TIME = 0.85

interface CaptureContext {
  file: RangeReader
  tools: ImageTools
  deadline: Deadline
  reading: Reading
  run: Run
}

type ImageCapturer = (context: CaptureContext) => Promise<ImageInput>

const firstPage: ImageCapturer = ({ file, tools, deadline }) => {
  // If part of the file is missing, the page might be rendered with parts missing too.
  if (file.availableFraction !== 1) throw file.overBudgetError
  return tools.renderFirstPage(file, deadline)
}

const frame: ImageCapturer = async ({ file, tools, deadline, reading, run }) => {
  const { runtime, settings } = run
  const whole = bestCandidate('video', reading, run)?.value.duration
  const fallbackPlayer: VideoPlayer = async (use) => {
    if (!runtime.browser) throw new DescryError('missing_dependency', 'No browser can be started here.')
    return (await runtime.browser()).play({ file, settings, deadline }, use)
  }
  const duration = whole && file.availableFraction && whole * file.availableFraction
  return tools.pickVideoFrame({ file, duration, fallbackPlayer }, deadline).catch((error: unknown) => {
    throw file.availableFraction === 1 || error instanceof DescryError ? error : file.overBudgetError
  })
}

const itself: ImageCapturer = ({ file, deadline }) => deadline.race(file.readAll())

function captureFor(reading: Reading, run: Run): ImageCapturer | undefined {
  const { screenshotFirst } = run.settings
  if (!screenshotFirst && bestCandidate('image', reading, run)) return undefined
  if (reading.mime === 'application/pdf') return firstPage
  const kind = bestCandidate('kind', reading, run)?.value
  return kind === 'video' ? frame : kind === 'image' && screenshotFirst ? itself : undefined
}

async function screenshotOf(capture: ImageCapturer, reading: Reading, run: Run): Promise<Media> {
  const tools = await run.runtime.imageTools?.()
  if (!tools) throw new DescryError('missing_dependency', 'A picture of a file needs Node.js.')
  await tools.requireSharp('A picture of a file')
  const picture = await run.deadline.within(Math.floor(run.deadline.remaining * SHARE_OF_TIME), (deadline) =>
    withRangeReader(reading, run.settings.maxBytes * BUDGET, deadline, (file) =>
      capture({ file, tools, deadline, reading, run }),
    ),
  )
  return tools.encodeScreenshot(picture, run.deadline)
}

/** A file's preview is useful without a screenshot, so any failure here is a warning, even a missing renderer. */
export async function addFileScreenshot(reading: Reading, run: Run): Promise<Reading> {
  const capture = reading.response && captureFor(reading, run)
  if (!capture) return reading
  try {
    return withScreenshot(reading, await screenshotOf(capture, reading, run), run)
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    const code = hasCode(error, 'timeout', 'network', 'missing_dependency') ? error.code : 'screenshot'
    const reason = code === 'timeout' ? 'the time ran out. Raise timeout to wait longer.' : messageOf(error)
    const message = `No screenshot: ${reason.split('\n')[0]}`
    // A missing package may be installed at any time.
    run.warnings.push({ code, message, leaves: 'degraded', cause: error, isTransient: code === 'missing_dependency' })
    return reading
  }
}
