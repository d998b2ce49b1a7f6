// Signs of a bot check that do not depend on its language: its address, its forms and its scripts.

import { isSameSite } from '../../../text/links/hosts.ts'
import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import {
  hasOnlyGenericMetadata,
  hasOwnCard,
  isNamedInUrl,
  isPublishedWork,
  MAX_CHALLENGE_TEXT,
  urlMatches,
  type WallResponse,
} from './checks.ts'
import { leadsBackTo, redirectUrlsOf } from './page-url.ts'
import { CHECK_URL, POSSIBLE_CHECK_URL } from './patterns.ts'
import { CHALLENGE_ADDRESS, CHALLENGE_CODE, CHALLENGE_FIELD } from './vendors.ts'

const MAX_SCRIPT_BYTES = 64 * 1024
const MAX_TEXT_BESIDE_CAPTCHA = 800
const MAX_TEXT_BESIDE_SCRIPT = 300
/** A check is self-contained, while an app loads many scripts. */
const MAX_SCRIPTS_OF_CHECK = 4
/** A field that takes the answer to a captcha, or the site's search terms. */
const CAPTCHA_OR_SEARCH_FIELD = /captcha|^(?:q|s|query|search)$/i
const SUBMITS_FORM = /\.(?:requestS|s)ubmit\(\)/
const SETS_COOKIE = /document\.cookie\s*=[^=]/
const RELOADS = /location\.reload\(|location(?:\.href)?\s*=\s*(?:window\.|document\.)?location\b/

export const hasScript = ({ found }: Page, code: RegExp): boolean =>
  found.scripts.some((script) => script.length < MAX_SCRIPT_BYTES && code.test(script.ascii))

/** Returns the actions of the page's forms, or the names of its hidden or visible fields. */
const namesOf = ({ found }: Page, wanted: 'form' | 'hidden' | 'field'): string[] =>
  found.formTags.flatMap(({ kind, name }) => (kind === wanted ? (name?.value.slice(0, 500) ?? '') : []))

/** Whether the page has a field to fill in, as a contact, login or comment form does. */
const asksForInput = (page: Page): boolean => namesOf(page, 'field').some((name) => !CAPTCHA_OR_SEARCH_FIELD.test(name))

export const hasChallengeForm = (page: Page): boolean =>
  namesOf(page, 'form').some((action) => CHALLENGE_ADDRESS.test(action)) ||
  namesOf(page, 'hidden').some((name) => CHALLENGE_FIELD.test(name))

/** Whether the page has a form, a script or a refresh that a vendor serves only with a check. */
export const hasChallengeMarkup = (page: Page): boolean =>
  hasChallengeForm(page) ||
  page.meta('refresh').some((content) => CHALLENGE_ADDRESS.test(content.slice(0, 500))) ||
  hasScript(page, CHALLENGE_CODE) ||
  hasScript(page, CHALLENGE_ADDRESS)

export const hasCaptcha = (page: Page): boolean =>
  page.found.regions.some(({ roles }) => roles & Role.captcha) ||
  namesOf(page, 'form').some((action) => CHECK_URL.test(action)) ||
  namesOf(page, 'field').some((name) => /captcha/i.test(name))

/** Whether a captcha is all that the page offers. */
export function isCaptchaOnly(page: Page): boolean {
  const { textLength, lines, formTags } = page.found
  if (textLength >= MAX_TEXT_BESIDE_CAPTCHA || !hasCaptcha(page)) return false
  if (hasOnlyGenericMetadata(page)) return textLength < MAX_TEXT_BESIDE_SCRIPT || !asksForInput(page)
  // An app shell may have an empty container for a captcha, but it has no form and no visible text.
  const isShell = formTags.length === 0 && lines.every(({ region }) => region.inheritedRoles & Role.hidden)
  return !isShell && !asksForInput(page) && !isNamedInUrl(page) && page.meta('description').length === 0
}

/** Whether the page is only a script that requests it again, with a cookie or a hidden form as proof that it ran. */
export function isScriptCheck(page: Page): boolean {
  const { textLength, scripts } = page.found
  if (textLength >= MAX_TEXT_BESIDE_SCRIPT || scripts.length > MAX_SCRIPTS_OF_CHECK) return false
  if (hasOwnCard(page) || isPublishedWork(page) || isNamedInUrl(page) || page.meta('description').length > 0)
    return false
  if (hasScript(page, SETS_COOKIE) && hasScript(page, RELOADS)) return true
  return namesOf(page, 'hidden').length > 0 && !asksForInput(page) && hasScript(page, SUBMITS_FORM)
}

/** Whether the page was served at the address of a check. */
export function isAtChallengeUrl(page: Page, response: WallResponse): boolean {
  const { url } = response
  const isShort = page.found.textLength <= MAX_CHALLENGE_TEXT
  const from = redirectUrlsOf(response).findLast(({ pathname }) => pathname !== url.pathname)
  // The query is cut after its first name, because its values may hold the address of some other page.
  const address = url.host + url.pathname + url.search.replace(/=.*/, '=')
  if (CHALLENGE_ADDRESS.test(address) && (from || (isShort && !hasOwnCard(page)))) return !isPublishedWork(page)
  if (!from || urlMatches(from, CHECK_URL) || urlMatches(from, POSSIBLE_CHECK_URL)) return false
  const isNamedCheck = urlMatches(url, CHECK_URL)
  if (!(isNamedCheck || urlMatches(url, POSSIBLE_CHECK_URL)) || isPublishedWork(page)) return false
  if (leadsBackTo(url, from)) return !page.found.hasPasswordField
  return isShort && isSameSite(from, url) && !hasOwnCard(page) && (isNamedCheck || hasCaptcha(page))
}
