import type { Wall } from '../../../model/preview.ts'
import type { Page } from '../page.ts'
import { isBrowserCheck, isChallenge } from './bot.ts'
import type { WallResponse } from './checks.ts'
import { urlMatches } from './checks.ts'
import { isErrorPage, isMissing } from './errors.ts'
import { isAgeGate, isConsentForm, isLoginForm } from './forms.ts'
import { findUrlBehindWall, redirectUrlsOf } from './page-url.ts'
import * as signs from './patterns.ts'

export interface DetectedWall {
  wall: Wall
  /** The address of the page that it stands in for. */
  pageUrl: URL
  /** `script` is a wall that a browser would not meet. `failure` says nothing of whether the page exists. */
  cause?: 'script' | 'failure'
}

const GATES = [signs.LOGIN_URL, signs.CONSENT_URL, signs.AGE_URL]

const isGate = (url: URL): boolean => GATES.some((address) => urlMatches(url, address))

/** Whether what was served stands in for the page. */
export function detectWall(page: Page | undefined, served: WallResponse): DetectedWall | undefined {
  const { url, status } = served
  const hops = redirectUrlsOf(served)
  const firstGate = hops.findIndex(isGate)
  // The last address before the chain turned aside. A link to a login page itself has none.
  const lastOwn = firstGate < 0 ? hops.at(-1) : hops[firstGate - 1]
  const anywhere = (wall: Wall, cause?: DetectedWall['cause']): DetectedWall => ({
    wall,
    pageUrl: (isGate(url) && lastOwn) || findUrlBehindWall(url, hops),
    cause,
  })

  if (isChallenge(page, served)) return anywhere('bot')
  if (!page) return undefined
  if (status === 401 && lastOwn && isGate(url)) return { wall: 'login', pageUrl: lastOwn }
  if (isBrowserCheck(page)) return anywhere('bot', 'script')
  if (status >= 300) return undefined
  const mayBeGate = lastOwn !== undefined || !isGate(url)
  if (mayBeGate && isConsentForm(page, lastOwn !== undefined)) return { wall: 'consent', pageUrl: lastOwn ?? url }
  if (mayBeGate && isAgeGate(page, lastOwn !== undefined && isGate(url))) return anywhere('consent')
  if (isLoginForm(page, lastOwn)) return { wall: 'login', pageUrl: lastOwn ?? url }
  if (isMissing(page)) return anywhere('missing')
  return isErrorPage(page) ? anywhere('missing', 'failure') : undefined
}
