import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import type { ImageInput, ImageTools, VideoPlayer } from '../../model/imaging.ts'
import type { Media } from '../../model/media.ts'
import type { Deadline } from '../../net/deadline.ts'
import { bestCandidate, type Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { type RangeReader, withRangeReader } from './range-reader.ts'
import { withScreenshot } from './screenshot-claim.ts'

/** What may be read of a file, as a multiple of `maxBytes`. */
const BUDGET = 4
/** Of the time left. The rest is for encoding, and for the steps that follow. */
const SHARE_OF_TIME = 0.85

interface Sitting {
  file: RangeReader
  tools: ImageTools
  deadline: Deadline
  reading: Reading
  run: Run
}

type Take = (sitting: Sitting) => Promise<ImageInput>

const firstPage: Take = ({ file, tools, deadline }) => {
  // With a part of the file missing, a part of the page might be.
  if (file.availableFraction !== 1) throw file.overBudgetError
  return tools.renderFirstPage(file, deadline)
}

const frame: Take = async ({ file, tools, deadline, reading, run }) => {
  const { runtime, settings } = run
  const whole = bestCandidate('video', reading, run)?.value.duration
  const otherPlayer: VideoPlayer = async (use) => {
    if (!runtime.browser) throw new DescryError('missing_dependency', 'No browser can be started here.')
    return (await runtime.browser()).play({ file, settings, deadline }, use)
  }
  const duration = whole && file.availableFraction && whole * file.availableFraction
  return tools.pickVideoFrame({ file, duration, fallbackPlayer: otherPlayer }, deadline).catch((error: unknown) => {
    throw file.availableFraction === 1 || error instanceof DescryError ? error : file.overBudgetError
  })
}

const itself: Take = ({ file, deadline }) => deadline.race(file.readAll())

function takeFor(reading: Reading, run: Run): Take | undefined {
  const { screenshotFirst } = run.settings
  if (!screenshotFirst && bestCandidate('image', reading, run)) return undefined
  if (reading.mime === 'application/pdf') return firstPage
  const kind = bestCandidate('kind', reading, run)?.value
  return kind === 'video' ? frame : kind === 'image' && screenshotFirst ? itself : undefined
}

async function stillOf(take: Take, reading: Reading, run: Run): Promise<Media> {
  const tools = await run.runtime.pictures?.()
  if (!tools) throw new DescryError('missing_dependency', 'A picture of a file needs Node.js.')
  await tools.requireSharp('A picture of a file')
  const picture = await run.deadline.within(Math.floor(run.deadline.remaining * SHARE_OF_TIME), (deadline) =>
    withRangeReader(reading, run.settings.maxBytes * BUDGET, deadline, (file) =>
      take({ file, tools, deadline, reading, run }),
    ),
  )
  return tools.encodeScreenshot(picture, run.deadline)
}

/** A file is worth its preview without a picture, so a failure here is a warning, even that of a missing renderer. */
export async function addFileScreenshot(reading: Reading, run: Run): Promise<Reading> {
  const take = reading.response && takeFor(reading, run)
  if (!take) return reading
  try {
    return withScreenshot(reading, await stillOf(take, reading, run), run)
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    const code = hasCode(error, 'timeout', 'network', 'missing_dependency') ? error.code : 'screenshot'
    const reason = code === 'timeout' ? 'the time ran out. Raise timeout to wait longer.' : messageOf(error)
    run.warnings.push({ code, message: `No screenshot: ${reason.split('\n')[0]}` })
    return reading
  }
}
