import type { Wall } from '../../../model/preview.ts'
import type { Page } from '../page.ts'
import { isBrowserCheck, isChallenge } from './bot.ts'
import type { WallResponse } from './checks.ts'
import { urlMatches } from './checks.ts'
import { isErrorPage, isMissing } from './errors.ts'
import { isAgeGate, isConsentForm, isLoginForm } from './forms.ts'
import { findUrlBehindWall, redirectUrlsOf } from './page-url.ts'
import * as patterns from './patterns.ts'

export interface DetectedWall {
  wall: Wall
  /** The URL of the page that the wall hides. */
  pageUrl: URL
  /**
   * `script` means that a browser would not see this wall. `failure` means an error page, which does not show whether
   * the real page exists.
   */
  cause?: 'script' | 'failure'
}

/** A gate is a login, consent or age check that has its own URL. */
const GATES = [patterns.LOGIN_URL, patterns.CONSENT_URL, patterns.AGE_URL]

const isGate = (url: URL): boolean => GATES.some((pattern) => urlMatches(url, pattern))

/** Detects whether a wall was served in place of the page. */
export function detectWall(page: Page | undefined, response: WallResponse): DetectedWall | undefined {
  const { url, status } = response
  const hops = redirectUrlsOf(response)
  const firstGate = hops.findIndex(isGate)
  // This is the last URL before the redirects reached a gate. A direct link to a login page has none.
  const lastPageUrl = firstGate < 0 ? hops.at(-1) : hops[firstGate - 1]
  const wallAtAnyUrl = (wall: Wall, cause?: DetectedWall['cause']): DetectedWall => ({
    wall,
    pageUrl: (isGate(url) && lastPageUrl) || findUrlBehindWall(url, hops),
    cause,
  })

  if (isChallenge(page, response)) return wallAtAnyUrl('bot')
  if (!page) return undefined
  if (status === 401 && lastPageUrl && isGate(url)) return { wall: 'login', pageUrl: lastPageUrl }
  if (isBrowserCheck(page)) return wallAtAnyUrl('bot', 'script')
  if (status >= 300) return undefined
  const mayBeGate = lastPageUrl !== undefined || !isGate(url)
  if (mayBeGate && isConsentForm(page, lastPageUrl !== undefined))
    return { wall: 'consent', pageUrl: lastPageUrl ?? url }
  if (mayBeGate && isAgeGate(page, lastPageUrl !== undefined && isGate(url))) return wallAtAnyUrl('consent')
  if (isLoginForm(page, lastPageUrl)) return { wall: 'login', pageUrl: lastPageUrl ?? url }
  if (isMissing(page)) return wallAtAnyUrl('missing')
  return isErrorPage(page) ? wallAtAnyUrl('missing', 'failure') : undefined
}
