import { Role } from '../collect/roles.ts'
import { isInBoilerplate } from '../layout/boilerplate.ts'
import type { Page } from '../page.ts'
import {
  hasOnlyGenericMetadata,
  hasOwnCard,
  isAboutWall,
  isPublishedWork,
  MAX_CHALLENGE_TEXT,
  MAX_FORM_TEXT,
  titleMatches,
  titleOrHeadingMatches,
  urlMatches,
  visibleTextOf,
} from './checks.ts'
import * as patterns from './patterns.ts'

export function isConsentForm(page: Page, wasRedirected: boolean): boolean {
  if (wasRedirected && urlMatches(page.url, patterns.CONSENT_URL) && !isPublishedWork(page)) return true
  const mentionsCookies = (): boolean => page.found.lines.some(({ text }) => /cookie/i.test(text))
  return (
    page.found.textLength < MAX_FORM_TEXT &&
    titleMatches(page, patterns.CONSENT_TITLE) &&
    !isPublishedWork(page) &&
    mentionsCookies()
  )
}

export function isLoginForm(page: Page, from: URL | undefined): boolean {
  const { hasPasswordField, textLength } = page.found
  if (isPublishedWork(page)) return false
  const hasLoginTitle = textLength < MAX_FORM_TEXT && titleMatches(page, patterns.LOGIN_TITLE)
  if (!from)
    return (
      hasLoginTitle &&
      hasPasswordField &&
      !patterns.ACCOUNT_PATH.test(page.url.pathname) &&
      !urlMatches(page.url, patterns.LOGIN_URL)
    )
  if (!urlMatches(page.url, patterns.LOGIN_URL)) return hasLoginTitle && from.pathname !== page.url.pathname
  return (
    hasLoginTitle ||
    hasPasswordField ||
    // A manual's page about signing in has a similar URL, but much more text.
    (!hasOwnCard(page) && textLength < MAX_CHALLENGE_TEXT) ||
    /[?&]\w*(?:next|return|redirect|continue|dest)/i.test(page.url.search)
  )
}

export function isAgeGate(page: Page, wasRedirected: boolean): boolean {
  if (titleOrHeadingMatches(page, patterns.AGE_TITLE)) return wasRedirected || !isAboutWall(page)
  if (wasRedirected && urlMatches(page.url, patterns.AGE_URL)) return !hasOwnCard(page) && !isPublishedWork(page)
  return (
    page.found.textLength < MAX_CHALLENGE_TEXT / 2 &&
    hasOnlyGenericMetadata(page) &&
    patterns.AGE_TEXT.test(visibleTextOf(page))
  )
}

/**
 * Whether a page asks the visitor to sign in. It is for refused requests, so it needs less proof than `isLoginForm`.
 */
export const asksToSignIn = (page: Page): boolean =>
  page.found.hasPasswordField ||
  titleMatches(page, patterns.LOGIN_TITLE) ||
  (page.found.textLength < MAX_FORM_TEXT &&
    page.found.lines.some(
      (line) =>
        line.length < 60 &&
        !isInBoilerplate(line.region, page, Role.navigation | Role.header) &&
        patterns.LOGIN_TITLE.test(line.text),
    ))
