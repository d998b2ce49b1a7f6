import { findBug, hasCode } from '../model/errors.ts'
import type { Completeness, Diagnostic } from '../model/warnings.ts'
import { type Validators, validatorsOf } from '../net/conditional.ts'
import { causesOf, hasTransientCause } from '../net/errors.ts'
import type { Reading } from '../readers/reading.ts'
import type { Run } from '../readers/run.ts'

/** The pipeline's own report on a preview. The cache decides from it how long to keep the result. */
export interface Outcome {
  status: Completeness
  /** Whether something is missing that another attempt may get. */
  isTransient: boolean
  /** Whether the deadline cut something short, so that a longer `timeout` may get more. */
  timedOut: boolean
  /** Whether an oEmbed provider or the site's API described the link, which makes up for a blocked page. */
  hasProviderData: boolean
  /** Whether the site says that the page does not exist. */
  isGone: boolean
  /** The page's ETag and date. They are present only if an unchanged page means an unchanged preview. */
  validators?: Validators
  /** The errors of optional steps that failed because of a bug in Descry. */
  bugs: Error[]
}

const WORST_FIRST: readonly Completeness[] = ['blocked', 'partial', 'degraded']

const hasTimeoutCause = ({ cause }: Diagnostic): boolean => causesOf(cause).some((each) => hasCode(each, 'timeout'))

export function outcomeOf(reading: Reading, { warnings, deadline, plan }: Run): Outcome {
  const { wall, response, hasProviderData = false } = reading
  const losses = warnings.filter(({ leaves }) => leaves !== 'complete')
  const status = wall
    ? 'blocked'
    : (WORST_FIRST.find((level) => losses.some(({ leaves }) => leaves === level)) ?? 'complete')
  // An optional step has a shorter deadline of its own, which a longer `timeout` would not extend. Steps that run
  // under a share of the whole deadline report the code `timeout`.
  const timedOut = losses.some((loss) => loss.code === 'timeout' || (deadline.signal.aborted && hasTimeoutCause(loss)))
  const isTransient = timedOut || losses.some((loss) => loss.isTransient || hasTransientCause(loss.cause))
  const isFromPageAlone =
    !wall && !hasProviderData && !plan.render && !isTransient && losses.every(({ leaves }) => leaves === 'partial')
  return {
    status,
    isTransient,
    timedOut,
    hasProviderData,
    isGone: wall === 'missing' && !hasProviderData,
    validators: isFromPageAlone && response ? validatorsOf(response) : undefined,
    bugs: losses.flatMap(({ code, cause }) => (code === 'internal' && findBug(cause)) || []),
  }
}
