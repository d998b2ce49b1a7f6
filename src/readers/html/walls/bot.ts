import { detectNotice } from '../../../text/notices.ts'
import type { TextLine } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { mainHeading } from '../layout/main-heading.ts'
import type { Page } from '../page.ts'
import {
  hasCaptcha,
  hasChallengeForm,
  hasChallengeMarkup,
  hasScript,
  isAtChallengeUrl,
  isCaptchaOnly,
  isScriptCheck,
} from './bot-structure.ts'
import type { WallResponse } from './checks.ts'
import {
  hasOnlyGenericMetadata,
  hasOwnCard,
  isAboutWall,
  isNamedInUrl,
  isPublishedWork,
  MAX_CHALLENGE_TEXT,
  MAX_FORM_TEXT,
  titleMatches,
  titleOrHeadingMatches,
  visibleTextOf,
} from './checks.ts'
import * as patterns from './patterns.ts'
import { CDN_REFERENCE, PROXY_SCRIPT, SHARED_SCRIPT } from './vendors.ts'

/** The most bytes of other text on a page that is only a notice. This allows for a few links. */
const MAX_TEXT_BESIDE_NOTICE = 300
const MAX_SCRIPTS_OF_PROXY = 8
const MITIGATION_HEADERS = ['cf-mitigated', 'x-amzn-waf-action', 'x-vercel-mitigated']
/** A long number, a hash or a UUID. */
const REFERENCE = /\b(?=[a-f-]{0,20}\d)[\da-f][\da-f-]{15,}\b/i
const IP_ADDRESS = /(?<![\w.])(?:\d{1,3}\.){3}\d{1,3}(?!\.?\w)/

const hasBotText = (page: Page): boolean => patterns.BOT_TEXT.test(visibleTextOf(page))

/** Whether the page prints a reference for the site's support, as a CDN does when it refuses a request. */
function hasCdnReference(page: Page): boolean {
  const text = visibleTextOf(page)
  if (CDN_REFERENCE.test(text)) return true
  if (!REFERENCE.test(text)) return false
  // An order confirmation has a reference too, but it neither reports an error nor shows the visitor's address.
  return (
    titleOrHeadingMatches(page, patterns.BOT_TITLE) ||
    titleOrHeadingMatches(page, patterns.ERROR_TITLE) ||
    (IP_ADDRESS.test(text) && page.meta('description').length === 0 && /\bIP\b/.test(text))
  )
}

/** The bytes of text outside links, menus and the footer. A shop shows its check inside its usual layout. */
const ownTextLength = ({ found }: Page): number =>
  found.lines.reduce(
    (sum, { length, linkLength, region }) =>
      region.inheritedRoles & (Role.navigation | Role.footer) ? sum : sum + length - linkLength,
    0,
  )

function isShortChallenge(page: Page, { status }: WallResponse): boolean {
  const { textLength, titles } = page.found
  const isCard = hasOwnCard(page) || isPublishedWork(page)
  // The head of a real page gets here before its text has arrived, and its many scripts are slow to search.
  if ((!isCard || page.found.scripts.length <= MAX_SCRIPTS_OF_PROXY) && hasScript(page, PROXY_SCRIPT)) return true
  if (titleMatches(page, patterns.BOT_TITLE)) {
    // A bare "Access denied" is the site's own refusal, and a song may be called "Just a Moment".
    const needsProof = isCard || patterns.AMBIGUOUS_BOT_TITLE.test(titles[0] ?? '')
    if (!needsProof || patterns.CERTAIN_BOT_TITLE.test(titles[0] ?? '')) return true
    if (hasChallengeMarkup(page) || hasBotText(page) || CDN_REFERENCE.test(visibleTextOf(page))) return true
  }
  if (isCard) return false
  if (hasChallengeMarkup(page) || isCaptchaOnly(page)) return true
  // A 503 is excluded, because Cloudflare's page for an origin that is down also has a Ray ID.
  if (textLength < MAX_CHALLENGE_TEXT / 2 && status !== 503 && !isNamedInUrl(page)) {
    const mayBeCheck = page.meta('description').length === 0 || hasOnlyGenericMetadata(page)
    if (mayBeCheck && (hasBotText(page) || hasCdnReference(page))) return true
  }
  if (textLength >= MAX_TEXT_BESIDE_NOTICE) return false
  // An app shell may load the same scripts, but it has a title.
  const isBlank = titles.every((title) => !title.trim()) && page.meta('description').length === 0
  return (status >= 400 || isBlank) && hasScript(page, SHARED_SCRIPT)
}

/** Whether a page with the site's menus and footer holds nothing but a check. */
function isChallengeInLayout(page: Page): boolean {
  if (ownTextLength(page) > MAX_CHALLENGE_TEXT / 2 || hasOwnCard(page) || isPublishedWork(page)) return false
  if (hasChallengeForm(page)) return true
  const heading = hasOnlyGenericMetadata(page) ? mainHeading(page)?.text : undefined
  const isAnnounced = titleMatches(page, patterns.BOT_TITLE) || patterns.BOT_TEXT.test(heading ?? '')
  return isAnnounced && !isNamedInUrl(page) && (hasBotText(page) || hasChallengeMarkup(page) || hasCaptcha(page))
}

/** Whether the response is a bot check or a block page. */
export function isChallenge(page: Page | undefined, response: WallResponse): boolean {
  const { status, headers } = response
  const isAnnounced = MITIGATION_HEADERS.some((name) => /^(?:challenge|captcha)$/.test(headers.get(name) ?? ''))
  if (status === 999 || isAnnounced) return true
  if (!page || page.found.textLength > MAX_FORM_TEXT) return false
  if (isAtChallengeUrl(page, response)) return true
  return page.found.textLength > MAX_CHALLENGE_TEXT ? isChallengeInLayout(page) : isShortChallenge(page, response)
}

/** Whether the page only asks for another browser or for JavaScript. */
export function isBrowserCheck(page: Page): boolean {
  if (titleOrHeadingMatches(page, patterns.BROWSER_TITLE)) return !isAboutWall(page)
  if (isScriptCheck(page)) return true
  if (page.found.textLength >= MAX_CHALLENGE_TEXT || !hasOnlyGenericMetadata(page)) return false
  // An app shell has such a notice in <noscript>. If it has a title, it is the real page and not a wall.
  const hasTitle = page.found.titles.some((title) => title.trim())
  const lines = page.found.lines.filter(({ region }) => !(hasTitle && region.inheritedRoles & Role.hidden))
  const notices = lines.filter(
    ({ text }) => patterns.BROWSER_TITLE.test(text) || (detectNotice(text) ?? 'cookies') !== 'cookies',
  )
  const others = lines.filter((line) => !notices.includes(line) && line.linkLength < line.length)
  const isProse = ({ length }: TextLine): boolean => length > 80
  return (
    notices.length > 0 &&
    !others.some(isProse) &&
    others.reduce((sum, { length }) => sum + length, 0) < MAX_TEXT_BESIDE_NOTICE
  )
}
