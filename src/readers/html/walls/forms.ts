import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import { isAside } from '../survey/aside.ts'
import {
  FORM_TEXT,
  hasOwnCard,
  isAboutIt,
  isAnonymous,
  isAt,
  isHeaded,
  isOwnWork,
  isTitled,
  LITTLE_TEXT,
  textOf,
} from './marks.ts'
import * as signs from './signs.ts'

export function isConsentForm(page: Page, wasRedirected: boolean): boolean {
  if (wasRedirected && isAt(page.url, signs.CONSENT_ADDRESS) && !isOwnWork(page)) return true
  const mentionsCookies = (): boolean => page.found.lines.some(({ text }) => /cookie/i.test(text))
  return (
    page.found.textLength < FORM_TEXT && isTitled(page, signs.CONSENT_TITLE) && !isOwnWork(page) && mentionsCookies()
  )
}

export function isLoginForm(page: Page, from: URL | undefined): boolean {
  const { hasPasswordField, textLength } = page.found
  if (isOwnWork(page)) return false
  const isTitledSo = textLength < FORM_TEXT && isTitled(page, signs.LOGIN_TITLE)
  if (!from)
    return (
      isTitledSo &&
      hasPasswordField &&
      !signs.ACCOUNT_PATH.test(page.url.pathname) &&
      !isAt(page.url, signs.LOGIN_ADDRESS)
    )
  if (!isAt(page.url, signs.LOGIN_ADDRESS)) return isTitledSo && from.pathname !== page.url.pathname
  return (
    isTitledSo ||
    hasPasswordField ||
    // A manual's page on signing in has such an address too, and far more to say.
    (!hasOwnCard(page) && textLength < LITTLE_TEXT) ||
    /[?&]\w*(?:next|return|redirect|continue|dest)/i.test(page.url.search)
  )
}

export function isAgeGate(page: Page, wasRedirected: boolean): boolean {
  if (isHeaded(page, signs.AGE_TITLE)) return wasRedirected || !isAboutIt(page)
  if (wasRedirected && isAt(page.url, signs.AGE_ADDRESS)) return !hasOwnCard(page) && !isOwnWork(page)
  return page.found.textLength < LITTLE_TEXT / 2 && isAnonymous(page) && signs.AGE_TEXT.test(textOf(page))
}

/** For a page that came with a refusal, and so needs less proof. */
export const asksToSignIn = (page: Page): boolean =>
  page.found.hasPasswordField ||
  isTitled(page, signs.LOGIN_TITLE) ||
  (page.found.textLength < FORM_TEXT &&
    page.found.lines.some(
      (line) =>
        line.length < 60 &&
        !isAside(line.region, page, Role.navigation | Role.header) &&
        signs.LOGIN_TITLE.test(line.text),
    ))
