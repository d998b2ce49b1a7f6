import { isLocalFault, localFaultError, watchLocalFaults } from '../model/local-faults.ts'
import type { Preview } from '../model/preview.ts'
import { toWarning } from '../model/warnings.ts'
import { checkTitlePolicy } from '../net/guard/policy.ts'
import { archives } from '../readers/archives/index.ts'
import { shareableUrl } from '../readers/clean-url.ts'
import { content } from '../readers/content/index.ts'
import { favicon } from '../readers/favicon.ts'
import { fileScreenshots } from '../readers/imaging/index.ts'
import type { ReaderHooks } from '../readers/reader.ts'
import type { Reading } from '../readers/reading.ts'
import { screenshot } from '../readers/rendering/index.ts'
import { rules } from '../readers/rules/index.ts'
import { overrides } from '../readers/rules/overrides.ts'
import type { Run } from '../readers/run.ts'
import { section } from '../readers/section.ts'
import { OverdueError } from '../readers/side-requests.ts'
import { githubSnippet } from '../readers/sites/github/snippet.ts'
import { sites } from '../readers/sites/reader/index.ts'
import { decide } from './decide.ts'
import { type OpenResource, open } from './open.ts'
import { type Outcome, outcomeOf } from './outcome.ts'
import { probeMedia } from './probe.ts'

/** The order matters, because each reader sees the claims of those before it. */
const READERS = [
  archives,
  sites,
  githubSnippet,
  section,
  screenshot,
  fileScreenshots,
  content,
  rules,
  overrides,
  shareableUrl,
  favicon,
]

export interface PipelineResult {
  preview: Preview
  outcome: Outcome
  /** The result with the extras that were overdue. It resolves to `undefined` if none of them answered. */
  completed?: Promise<PipelineResult | undefined>
}

/** Runs every step of one preview. While `wantsLateAnswers` says so, overdue extras are waited for in the background. */
export async function runSteps(
  openResource: OpenResource,
  run: Run,
  wantsLateAnswers?: () => boolean,
): Promise<PipelineResult> {
  const localFault = watchLocalFaults()
  const readers: ReaderHooks[] = []
  for (const createHooks of READERS) {
    const hooks = await createHooks(run)
    if (hooks) readers.push(hooks)
  }

  const opened = await open(openResource, readers, run)
  await run.permit?.pause()
  const result = await gatherAndDecide(opened, readers, run, localFault)
  if (!run.sideRequests.hasOverdue || !wantsLateAnswers?.()) return result

  const completed = run.sideRequests.waitForOverdue().then((hasAnswer) => {
    if (!hasAnswer || run.deadline.signal.aborted || !wantsLateAnswers()) return undefined
    run.warnings.splice(
      0,
      Number.POSITIVE_INFINITY,
      ...run.warnings.filter(({ cause }) => !(cause instanceof OverdueError)),
    )
    return gatherAndDecide(opened, readers, run, localFault)
  })
  return { ...result, completed }
}

async function gatherAndDecide(
  opened: Reading,
  readers: readonly ReaderHooks[],
  run: Run,
  localFault: () => unknown,
): Promise<PipelineResult> {
  let reading = opened
  for (const reader of readers) reading = await reader.read(reading)

  await run.permit?.pause()
  let preview = decide(reading, run)
  checkTitlePolicy([preview.title, ...(reading.page?.found.titles ?? [])], run.settings.blockTitles)
  if (run.plan.includes.has('content') && (!preview.content || preview.post))
    preview.content =
      (await import('./fallback-content.ts')).fallbackContent(preview, run.plan.content) ?? preview.content
  if (run.plan.includes.has('probe')) preview = await probeMedia(preview, reading, run)
  if (run.plan.includes.has('colors'))
    preview = await (await import('../readers/imaging/colors.ts')).addColors(preview, reading, run)

  await run.permit?.pause()
  reportLocalFault(run, localFault())
  // A step that has run twice has reported its problem twice.
  preview.warnings = [...new Map(run.warnings.map((each) => [each.message, toWarning(each)])).values()]
  return { preview: detachFromPage(preview), outcome: outcomeOf(reading, run) }
}

/** Warns if a step reported a local fault, or if one `overlapped` the run and a step may have ignored it. */
function reportLocalFault({ warnings }: Run, overlapped: unknown): void {
  const cause = overlapped ?? warnings.find((warning) => isLocalFault(warning.cause))?.cause
  if (!cause) return
  const message = `Parts of the preview may be missing. ${localFaultError(cause).message}`
  warnings.push({ code: 'limit', leaves: 'degraded', message, cause, isTransient: true })
}

/**
 * V8 implements a substring as a pointer into its parent, so a title cut from a page keeps the whole page in memory.
 * A JSON round trip copies every string, and also drops the keys whose value is `undefined`.
 */
function detachFromPage(preview: Preview): Preview {
  const { content } = preview
  if (!content) return JSON.parse(JSON.stringify(preview))
  // For a text as long as the main content, structuredClone is several times faster than JSON.
  return Object.assign(JSON.parse(JSON.stringify({ ...preview, content: null })), { content: structuredClone(content) })
}
