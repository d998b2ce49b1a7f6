// Recognises a description that advertises the site instead of describing the page.

import { isSiteName } from '../../readers/html/layout/site.ts'
import { isArticle, jsonLdSubjects } from '../../readers/html/layout/subjects.ts'
import { type Page, perMetadata, perPage, perText } from '../../readers/html/page.ts'
import { cleanText } from '../../text/clean.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { pattern } from '../../text/patterns.ts'
import { paragraphs } from './paragraphs.ts'
import { countStemsIn, stemsOf, subjectOf } from './stems.ts'

const MAX_COMPARED = 400
const MIN_LEAD_LENGTH = 80
const SAME_OPENING_LENGTH = 25
const SALES_PHRASE = pattern('i')`${anyPhrase('salesPhrases')}`

export const opensWithSiteName = (text: string, page: Page): boolean =>
  text.split(/[\s.,:!]+/, 4).some((_, last, words) => isSiteName(words.slice(0, last + 1).join(' '), page))

function mentionsSite(text: string, page: Page): boolean {
  const name = page.meta('og:site_name')[0]?.toLowerCase() ?? ''
  if (name.length > 3 && text.toLowerCase().includes(name)) return !subjectOf(page).includes(name)
  const capitalised = text.match(/\b[a-z]?[A-Z][A-Za-z\d]{2,}/g) ?? []
  const word = capitalised.find((each) => isSiteName(each, page))
  return word ? !subjectOf(page).includes(word.toLowerCase()) : opensWithSiteName(text, page)
}

const subjectStems = perMetadata((page): string[] => stemsOf(subjectOf(page)))

/** Counts the stems of the title that a text contains. */
const countSubjectStems = (text: string, page: Page): number =>
  countStemsIn(text.slice(0, MAX_COMPARED).toLowerCase(), subjectStems(page))

/** Whether a text has two of three signs: it ignores the title, sounds like an advertisement, or names the site. */
export const soundsLikeSalesText = perText(perPage, (whole, page): boolean => {
  const text = whole.slice(0, MAX_COMPARED)
  const covered = countSubjectStems(text, page)
  // Editors write an article's summary in fresh words, so it must stray further from the title, and name the site.
  const ignoresTitle = covered * 2 < subjectStems(page).length && !(covered > 0 && isArticle(page))
  const signs = Number(ignoresTitle) + Number(SALES_PHRASE.test(text))
  return signs > 0 && ((signs === 2 && !isArticle(page)) || mentionsSite(text, page))
})

/** Whether a text advertises the site, while the page's lead or its JSON-LD is about the title's subject. */
export function isSalesText(text: string, page: Page): boolean {
  // Sites repeat their sales text in several tags, with different endings.
  const first = cleanText(page.meta('og:description')[0]?.slice(0, MAX_COMPARED) ?? '')
  const isVariant = first !== text && first.startsWith(text.slice(0, SAME_OPENING_LENGTH))
  if (!soundsLikeSalesText(text, page) && !(isVariant && soundsLikeSalesText(first, page))) return false

  const covered = countSubjectStems(text, page)
  // A text such as "Lantern is the home of…" says nothing of the page, so it takes less to beat.
  const isOnlyAboutSite = covered === 0 && opensWithSiteName(text, page)
  const needed = isOnlyAboutSite
    ? Number(!isArticle(page))
    : Math.max(SALES_PHRASE.test(text) ? 1 : covered + 1, Math.min(subjectStems(page).length / 3, 2))
  const isBetter = (other: string): boolean =>
    other.length >= MIN_LEAD_LENGTH &&
    countSubjectStems(other, page) >= needed &&
    !SALES_PHRASE.test(other.slice(0, MAX_COMPARED)) &&
    !other.startsWith(text.slice(0, SAME_OPENING_LENGTH))
  const [lead = ''] = paragraphs(page)
  return isBetter(lead) || isBetter(jsonLdSubjects(page)[0]?.text('description') ?? '')
}
