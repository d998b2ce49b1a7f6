import type { Preview } from '../model/preview.ts'
import { checkTitlePolicy } from '../net/guard/policy.ts'
import { archives } from '../readers/archives/index.ts'
import { shareableUrl } from '../readers/clean-url.ts'
import { content } from '../readers/content/index.ts'
import { favicon } from '../readers/favicon.ts'
import { fileScreenshots } from '../readers/imaging/index.ts'
import { screenshot } from '../readers/rendering/index.ts'
import { rules } from '../readers/rules/index.ts'
import { overrides } from '../readers/rules/overrides.ts'
import type { Run } from '../readers/run.ts'
import { section } from '../readers/section.ts'
import { sites } from '../readers/sites/reader/index.ts'
import { withColors } from './colors.ts'
import { decide } from './decide.ts'
import { begin, gather } from './gather.ts'
import { type OpenResource, open } from './open.ts'
import { probeMedia } from './probe.ts'

/** Each sees what those before it have found. */
const READERS = [
  archives,
  sites,
  section,
  screenshot,
  fileScreenshots,
  content,
  rules,
  overrides,
  shareableUrl,
  favicon,
]

/** One preview, from first step to last. */
export async function runSteps(openResource: OpenResource, run: Run): Promise<Preview> {
  const inquiries = await begin(READERS, run)
  const opened = await open(openResource, inquiries, run)
  const reading = await gather(opened, inquiries)
  const preview = decide(reading, run)
  checkTitlePolicy([preview.title, ...(reading.page?.found.titles ?? [])], run.settings.blockTitles)
  return detached(await withColors(await probeMedia(preview, reading, run), run, reading))
}

/** A slice of a string keeps the whole string alive. A JSON copy lets the page go, and drops what is unknown. */
function detached(preview: Preview): Preview {
  const { content } = preview
  if (!content) return JSON.parse(JSON.stringify(preview))
  // Cloning is several times faster for so long a text.
  return Object.assign(JSON.parse(JSON.stringify({ ...preview, content: null })), { content: structuredClone(content) })
}
