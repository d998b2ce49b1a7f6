import { detectNotice } from '../../../text/notices.ts'
import type { TextLine } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import type { WallResponse } from './checks.ts'
import {
  hasOnlyGenericMetadata,
  hasOwnCard,
  isAboutWall,
  isPublishedWork,
  MAX_CHALLENGE_TEXT,
  titleMatches,
  titleOrHeadingMatches,
  visibleTextOf,
} from './checks.ts'
import * as patterns from './patterns.ts'

const MAX_SCRIPT_BYTES = 64 * 1024
/** The most bytes of other text on a page that is only a notice. This allows for a few links. */
const MAX_TEXT_BESIDE_NOTICE = 300

export function isChallenge(page: Page | undefined, { status, headers }: WallResponse): boolean {
  const isAnnounced = [
    headers.get('cf-mitigated'),
    headers.get('x-amzn-waf-action'),
    headers.get('x-vercel-mitigated'),
  ].some((action) => action === 'challenge' || action === 'captcha')
  if (status === 999 || isAnnounced) return true
  if (!page || page.found.textLength > MAX_CHALLENGE_TEXT) return false
  const hasScript = (code: RegExp): boolean =>
    page.found.scripts.some((script) => script.length < MAX_SCRIPT_BYTES && code.test(script.ascii))
  const hasBotText = (): boolean => patterns.BOT_TEXT.test(visibleTextOf(page))
  if (titleMatches(page, patterns.BOT_TITLE)) {
    // A bare "Access denied" is the site's own refusal, and a song may be called "Just a Moment".
    const needsProof =
      patterns.AMBIGUOUS_BOT_TITLE.test(page.found.titles[0] ?? '') || hasOwnCard(page) || isPublishedWork(page)
    return (
      !needsProof ||
      hasScript(patterns.CHALLENGE_CODE) ||
      hasBotText() ||
      patterns.CERTAIN_BOT_TITLE.test(page.found.titles[0] ?? '')
    )
  }
  if (hasOwnCard(page) || isPublishedWork(page)) return false
  if (hasScript(patterns.CHALLENGE_CODE)) return true
  // A 503 is excluded, because Cloudflare's page for an origin that is down also has a Ray ID.
  if (
    page.found.textLength < MAX_CHALLENGE_TEXT / 2 &&
    status !== 503 &&
    page.meta('description').length === 0 &&
    hasBotText()
  )
    return true
  if (
    page.found.textLength < 300 &&
    page.found.regions.some(({ roles }) => roles & Role.captcha) &&
    hasOnlyGenericMetadata(page)
  )
    return true
  return page.found.textLength < 300 && status >= 400 && hasScript(patterns.CAPTCHA_WIDGET)
}

/** Whether the page only asks for another browser or for JavaScript. */
export function isBrowserCheck(page: Page): boolean {
  if (titleOrHeadingMatches(page, patterns.BROWSER_TITLE)) return !isAboutWall(page)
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
