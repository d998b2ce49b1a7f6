import { findBug, messageOf } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { Plan } from '../model/plan.ts'
import { type FieldName, REQUIRED_FIELDS } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import type { Diagnostic, WarningCode } from '../model/warnings.ts'
import type { Deadline } from '../net/deadline.ts'
import type { Fetcher } from '../net/fetcher.ts'
import type { Runtime } from '../net/runtime.ts'
import type { WorkPermit } from '../net/work-limiter.ts'
import type { Fields } from './evidence.ts'
import type { Page } from './html/page.ts'
import type { SideRequests } from './side-requests.ts'

/** What the steps of one preview share. */
export interface Run {
  /** The link that was requested, after normalising. */
  readonly link: URL
  readonly settings: Settings
  readonly plan: Plan
  readonly runtime: Runtime
  readonly fields: Fields
  readonly deadline: Deadline
  /** It is absent in `extract`, which makes no request. */
  readonly fetcher?: Fetcher
  /** The fetcher for side requests. It is absent if this preview must make none. */
  readonly sideFetcher?: Fetcher
  readonly sideRequests: SideRequests
  /** Is called with the page so far when its head has been read. */
  readonly onHead?: (page: Page, response: Resource) => void
  /** It is present if the runtime admits work by its size. */
  readonly permit?: WorkPermit
  readonly warnings: Diagnostic[]
}

/** Whether the caller wants a field: `fields` does not leave it out, and `overrides` does not clear it. */
export const wants = ({ settings }: Run, name: FieldName): boolean =>
  settings.overrides?.[name] !== null && (settings.fields?.includes(name) ?? true)

/** Whether a field will get a value. Required fields do even if the caller does not want them. */
export const isDecided = (run: Run, name: FieldName): boolean =>
  wants(run, name) || REQUIRED_FIELDS.some((required) => required === name)

/**
 * Runs a step that the preview can do without. If it fails, the preview is degraded and gets a warning that starts
 * with `summary`. Only the caller's abort is rethrown.
 */
export async function optionalStep<T>(
  run: Run,
  code: WarningCode,
  summary: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step()
  } catch (cause) {
    run.settings.signal?.throwIfAborted()
    const bug = findBug(cause)
    const warning = bug
      ? { code: 'internal' as const, message: `A bug in Descry stopped the ${code} step: ${bug}`, isTransient: true }
      : { code, message: `${summary}: ${messageOf(cause)}` }
    run.warnings.push({ ...warning, leaves: 'degraded', cause })
    return undefined
  }
}
