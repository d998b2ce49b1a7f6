import type { CDPSession } from 'playwright-core'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { evaluateText, type PageState, STATE_SCRIPT } from './page-scripts.ts'
import type { Relay } from './relay.ts'
import type { RenderRequest } from './renderer.ts'

const POLL_INTERVAL = 40
const MAX_STATE_LENGTH = 1_000_000
/** Scripts set their tags in bursts, and this much quiet ends one. */
const SHORT_QUIET_TIME = 150
const LONG_QUIET_TIME = 500
/** How long a described page is given to think better of it, while it has work under way. */
const STABLE_METADATA_TIME = 1500
/** How long a page that is never at rest, or never shows anything, is given. */
const MAX_WAIT = 4000

interface RenderProgress {
  state: PageState
  /** Requests are under way. */
  isBusy: boolean
  /** Milliseconds since the metadata changed, anything in the document did, a request ended, and parsing ended. */
  since: { metadata: number; change: number; request: number; parsed: number }
  /** A script has set a title or a description that the page was not served with. */
  isRewritten: boolean
}

function isRendered(
  { state, isBusy, since, isRewritten }: RenderProgress,
  { isShell, needsContent }: RenderRequest,
): boolean {
  if (state.isLoading) return false
  // A shell's own tags are the same for every page of the app.
  if (!needsContent && (isRewritten || !isShell)) {
    if (isRewritten && state.hasCard && !isBusy && since.metadata >= SHORT_QUIET_TIME) return true
    if (state.hasTitleAndDescription && since.metadata >= STABLE_METADATA_TIME && (state.hasCard || !isBusy))
      return true
  }
  const hasAnything = !isShell || state.hasText || isRewritten
  // Some requests are meant never to end.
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

/** Waits for the page's metadata, or until it has nothing left to do. False if only `reserve` is left before that. */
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
