import { Role } from '../../readers/html/collect/roles.ts'
import { mainHeading, slugOf } from '../../readers/html/layout/main-heading.ts'
import { hasHomePageCard, isHomePage, isSiteName, resemblesSiteName } from '../../readers/html/layout/site.ts'
import type { Page } from '../../readers/html/page.ts'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { detectNotice } from '../../text/notices.ts'
import { isGenericTitle } from '../../text/titles/generic.ts'
import { splitTitle } from '../../text/titles/parts.ts'
import { sharesWord } from '../../text/titles/shared-words.ts'
import { namesParent } from './parent-name.ts'
import { isConfirmedHeadline, isHeadingLogo, subjectHeading, subjectKey } from './subject-heading.ts'

const isLogoText = (text: string, page: Page): boolean => isHeadingLogo(page) && mainHeading(page)?.text === text

/**
 * Whether a title comes from the site's template, which is the same on every page. The sign is that the heading and the
 * page's other tags disagree with it.
 */
function isTemplateTitle(title: string, page: Page): boolean {
  const key = comparisonKey(title)
  const heading = subjectKey(page)
  if (heading && (heading.includes(key) || key.includes(heading))) return false
  const keysOf = (tags: readonly string[]): string[] =>
    tags.slice(0, 5).map((tag) => comparisonKey(cleanText(tag.slice(0, 1000))))
  const reference = heading || keysOf(page.found.titles)[0]
  const isConfirmed = (later: string): boolean =>
    Boolean(reference && later && (later.includes(reference) || reference.includes(later)))
  const repeated = [page.meta('og:title'), page.meta('twitter:title'), page.found.titles].filter(
    (tags) => tags.length > 1,
  )
  if (
    repeated
      .map(keysOf)
      .some(([first = '', ...later]) => first.includes(key) && !isConfirmed(first) && later.some(isConfirmed))
  )
    return true
  if (!heading) return false
  if (
    page.meta('og:title').length === 0 &&
    heading === slugOf(page) &&
    !sharesWord(title, subjectHeading(page)?.text ?? '')
  )
    return true
  // The title is only the tail of a `<title>` that starts with the heading.
  const [first, ...tail] = splitTitle(cleanText(page.found.titles[0]?.slice(0, 1000) ?? '')).map(({ text }) =>
    comparisonKey(text),
  )
  return first === heading && tail.join('').includes(key) && !isConfirmedHeadline(key, page)
}

function isHiddenNotice(title: string, page: Page): boolean {
  const heading = subjectHeading(page)
  return heading?.text === title && (heading.inheritedRoles & Role.hidden) !== 0 && detectNotice(title) !== undefined
}

/**
 * Whether `og:title` describes the whole site ("Acme, tools for sailors") while `<title>` or the heading names this
 * page.
 */
function isSiteWideTitle(title: string, page: Page): boolean {
  const ogTitle = cleanText(page.meta('og:title')[0]?.slice(0, 1000) ?? '')
  const parts = splitTitle(cleanText(page.found.titles[0]?.slice(0, 1000) ?? '')).map(({ text }) => text)
  const equalsSiteName =
    ogTitle.includes(title) && ogTitle === cleanText(page.meta('og:site_name')[0]?.slice(0, 1000) ?? '')
  if (equalsSiteName && subjectKey(page) && !comparisonKey(ogTitle).includes(subjectKey(page))) return true
  const own = parts.find((part) => !resemblesSiteName(part, page) && !isGenericTitle(part) && !isLogoText(part, page))
  if (
    !own ||
    !ogTitle.includes(title) ||
    sharesWord(ogTitle, own) ||
    comparisonKey(ogTitle).includes(comparisonKey(own))
  )
    return false
  if (
    comparisonKey(parts.join('')).includes(comparisonKey(title)) &&
    !isSiteName(title, page) &&
    sharesWord(title, page.url.pathname)
  )
    return false
  const heading = subjectHeading(page)?.text ?? ''
  if (sharesWord(title, heading) && !sharesWord(own, heading)) return false
  const opening = splitTitle(ogTitle)[0]?.text ?? ogTitle
  return isSiteName(opening, page) || parts.slice(1).includes(opening) || hasHomePageCard(page)
}

/** Returns the reason why a title is not this page's own headline, or `undefined` if it may be. */
export function placeholderReason(title: string, page: Page, source: string): string | undefined {
  if (isGenericTitle(title)) return 'a placeholder'
  if (isHiddenNotice(title, page)) return 'a notice about the browser'
  if (isHomePage(page.url)) return undefined
  if (isSiteName(title, page)) return "only the site's name"
  // Most pages end here: the heading and `<title>` both confirm the title, so the costlier tests can be skipped.
  if (
    subjectHeading(page)?.text === title &&
    page.found.titles[0]?.startsWith(title) &&
    page.meta('og:title')[0]?.startsWith(title)
  )
    return undefined
  if (/^(?:og|twitter):title$/.test(source) && namesParent(title, page)) return 'what the page belongs to'
  return isTemplateTitle(title, page) || isSiteWideTitle(title, page) ? "the layout's title, not the page's" : undefined
}
