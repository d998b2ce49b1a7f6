import type { CDPSession } from 'playwright-core'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { evaluateText, type PageState, STATE_SCRIPT } from './page-scripts.ts'
import type { Relay } from './relay.ts'
import type { RenderRequest } from './renderer.ts'

const POLL_INTERVAL = 40
const MAX_STATE_LENGTH = 1_000_000
/** Scripts set tags in bursts. A burst is considered finished after this many quiet milliseconds. */
const SHORT_QUIET_TIME = 150
const LONG_QUIET_TIME = 500
/** How long a page's metadata must stay unchanged before it is accepted while the page is still active. */
const STABLE_METADATA_TIME = 1500
/** How long to wait for a page that never becomes idle or never shows anything. */
const MAX_WAIT = 4000

interface RenderProgress {
  state: PageState
  /** Whether any requests are pending. */
  isBusy: boolean
  /** The milliseconds since the last metadata change, DOM change and finished request, and since parsing ended. */
  since: { metadata: number; change: number; request: number; parsed: number }
  /** Whether a script has set a title or a description that was not in the served HTML. */
  isRewritten: boolean
}

function isRendered(
  { state, isBusy, since, isRewritten }: RenderProgress,
  { isShell, needsContent }: RenderRequest,
): boolean {
  if (state.isLoading) return false
  // An app shell is served with the same tags for every page, so its metadata counts only after a script rewrites it.
  if (!needsContent && (isRewritten || !isShell)) {
    if (isRewritten && state.hasCard && !isBusy && since.metadata >= SHORT_QUIET_TIME) return true
    if (state.hasTitleAndDescription && since.metadata >= STABLE_METADATA_TIME && (state.hasCard || !isBusy))
      return true
  }
  const hasAnything = !isShell || state.hasText || isRewritten
  // Some requests, such as long polls, never end.
  if (isBusy) return hasAnything && since.change >= MAX_WAIT
  const quiet = state.hasTitleAndDescription ? SHORT_QUIET_TIME : LONG_QUIET_TIME
  if (hasAnything && state.timers === 0 && Math.min(since.change, since.request) >= quiet) return true
  return since.parsed >= MAX_WAIT && since.request >= LONG_QUIET_TIME
}

const keyOf = (text: string): string => comparisonKey(cleanText(text)).slice(0, 40)

async function readPageState(session: CDPSession): Promise<PageState | undefined> {
  const text = await evaluateText(session, STATE_SCRIPT, MAX_STATE_LENGTH)
  return text ? JSON.parse(text) : undefined
}

/**
 * Waits until the page has set its metadata or is idle. Returns false if that has not happened by the time the deadline
 * is `reserve` milliseconds away.
 */
export async function waitUntilRendered(
  session: CDPSession,
  relay: Relay,
  request: RenderRequest,
  reserve: number,
): Promise<boolean> {
  const start = performance.now()
  const at = { metadata: start, change: start, parsed: start }
  const served = new Set(['', ...request.servedTexts.map(keyOf)])
  let last: PageState | undefined
  for (; request.deadline.remaining > reserve; await request.deadline.sleep(POLL_INTERVAL)) {
    const state = await readPageState(session)
    if (relay.failure) throw relay.failure
    const now = performance.now()
    const isBusy = relay.pending > 0
    if (!state || state.isLoading) at.parsed = now
    if (!state || state.metadata !== last?.metadata) at.metadata = now
    if (at.metadata === now || state?.changes !== last?.changes) at.change = now
    last = state
    if (!state) continue
    const since = {
      metadata: now - at.metadata,
      change: now - at.change,
      request: now - relay.lastAnsweredAt,
      parsed: now - at.parsed,
    }
    const isRewritten = state.texts.some((text) => !served.has(keyOf(text)))
    if (isRendered({ state, isBusy, since, isRewritten }, request)) return true
  }
  return false
}
