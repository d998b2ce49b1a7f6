import type { Evidence } from '../../readers/evidence.ts'
import { isThread } from '../../readers/html/layout/forum.ts'
import { mainHeading } from '../../readers/html/layout/main-heading.ts'
import { hasHomePageCard, isHomePage } from '../../readers/html/layout/site.ts'
import { isArticle, isProfile } from '../../readers/html/layout/subjects.ts'
import { jsonLdThings } from '../../readers/html/metadata/schema.ts'
import type { Page } from '../../readers/html/page.ts'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { isGreeting } from '../../text/greetings.ts'
import { isBoilerplate, isHatnote, openingParagraphs } from './paragraphs.ts'
import { isSalesText, opensWithSiteName } from './sales-text.ts'
import { countStemsIn, stemsOf, subjectOf } from './stems.ts'

const MIN_WORDS = 5
const UNSPACED_SCRIPT = /[\u0e00-\u0eff\u3040-\u9fff]/

const isStub = (text: string): boolean =>
  UNSPACED_SCRIPT.test(text) ? text.length < 8 : text.length < 40 && text.split(' ').length < MIN_WORDS

function isDeclaredForSite(text: string, page: Page): boolean {
  const key = comparisonKey(text.slice(0, 60))
  const sites = jsonLdThings(page).filter((thing) => thing.is(/^WebSite$|Organization$/))
  const stated = sites.map((site) => site.text('description') ?? '')
  return stated.some((each) => each && comparisonKey(cleanText(each.slice(0, 200)).slice(0, 60)) === key)
}

/** Counts the stems that occur in the title or the URL's path. */
const countStemsInTitle = (stems: string[], page: Page): number =>
  countStemsIn(`${subjectOf(page)} ${page.url.pathname.slice(0, 300).toLowerCase()}`, stems)

/** Whether the text names the site, while `<meta name="description">` shares words with the headline. */
function hasMoreSpecificTag(text: string, page: Page): boolean {
  const name = page.meta('og:site_name')[0]?.toLowerCase() ?? ''
  const other = page.meta('description')[0] ?? ''
  return name.length > 3 && text.toLowerCase().includes(name) && countStemsInTitle(stemsOf(other), page) > 0
}

/** Whether the text is a few words and an ellipsis, while `<meta name="description">` has a longer version. */
function isCutShort(text: string, page: Page): boolean {
  const start = text.length < 80 ? /^(.{10,}?) ?(?:…|\.{3})$/.exec(text)?.[1] : undefined
  const other = start && cleanText(page.meta('description')[0]?.slice(0, 1000) ?? '')
  return Boolean(start && other?.startsWith(start) && other.length > text.length + 20)
}

/**
 * Returns the fraction of a description's stems that must also occur in the page's text. The more the description looks
 * site-wide, the higher the fraction is.
 */
function requiredOverlap(text: string, stems: string[], inTitle: number, page: Page): number {
  if (hasHomePageCard(page) || isDeclaredForSite(text, page)) return 0.7
  // A thread's real description is the start of its first post, so most of its words must be there.
  if (inTitle === 0 && isThread(page)) return 0.6
  if (page.meta('og:type')[0]?.includes('product') || inTitle > 0) return 0
  // Editors write an article's summary in fresh words, so two shared stems are enough.
  return isArticle(page) && !opensWithSiteName(text, page) ? Math.min(0.35, 2 / stems.length) : 0.35
}

/** Whether the heading and first paragraphs contain this share of the stems, or are too short to judge by. */
function hasOverlapWithPage(stems: string[], share: number, page: Page): boolean {
  if (share === 0 || stems.length === 0) return true
  const heading = mainHeading(page)?.text.toLowerCase() ?? ''
  let missing = stems.filter((stem) => !heading.includes(stem))
  let length = 0
  for (const paragraph of openingParagraphs(page)) {
    missing = missing.filter((stem) => !paragraph.includes(stem))
    if ((stems.length - missing.length) / stems.length >= share) return true
    length += paragraph.length + 1
  }
  return length <= 300
}

/** Profiles, songs and videos have no opening paragraph, so even a description of a few words is the best there is. */
const hasNoLead = (page: Page): boolean =>
  isProfile(page) || /^(?:music|video|song|album)\b/.test(page.meta('og:type')[0] ?? '')

/** Returns the reason why a declared description is worse than the page's first paragraph, if there is one. */
export function findWeakness(text: string, { page, claims }: Evidence): string | undefined {
  if (isHatnote(text)) return 'a note on the page'
  if (!page) return undefined
  const hints = claims.flatMap((claim) => claim.hints ?? [])
  // A rejected description is only tried again among the guesses, so it must stand where there are none.
  if (hints.some(({ neverGuessed }) => neverGuessed?.includes('description'))) return undefined
  if (isGreeting(text)) return 'a greeting'
  if (isHomePage(page.url)) return undefined
  if (isSalesText(text, page)) return "the site's sales text"
  if (hints.length > 0) return undefined
  if (isCutShort(text, page)) return 'cut short'
  const stems = stemsOf(text)
  const inTitle = countStemsInTitle(stems, page)
  if ((inTitle >= 2 && !isStub(text)) || hasNoLead(page)) return undefined
  if (text.length < 300 && isBoilerplate(text)) return 'boilerplate'
  if (isStub(text)) return 'a stub'
  if (inTitle === 0 && hasMoreSpecificTag(text, page)) return 'about the whole site'
  return hasOverlapWithPage(stems, requiredOverlap(text, stems, inTitle, page), page)
    ? undefined
    : 'about the whole site'
}
