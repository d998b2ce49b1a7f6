import { headingKey } from '../../readers/html/layout/main-heading.ts'
import { isHomePage, matchesHost, resemblesSiteName } from '../../readers/html/layout/site.ts'
import {
  blogNames,
  copyrightOwners,
  feedNames,
  homeLinkNames,
  logoNames,
  searchNames,
} from '../../readers/html/layout/site-mentions.ts'
import type { Page } from '../../readers/html/page.ts'
import { cleanText, comparisonKey, distinct } from '../../text/clean.ts'
import { isGenericTitle } from '../../text/titles/generic.ts'
import { splitTitle } from '../../text/titles/parts.ts'
import { withoutSlogan } from './slogan.ts'

const MAX_LENGTH = 50
const MAX_WORDS = 7
const MIN_SCORE = 2

const titleParts = (page: Page): ReturnType<typeof splitTitle> =>
  splitTitle(cleanText(page.found.titles[0]?.slice(0, 500) ?? ''))

/** Returns the last part of `<title>`, if it follows the headline and is not part of it. */
function afterHeadline(page: Page): string[] {
  const parts = titleParts(page)
  const last = parts.length > 1 && parts.at(-1)?.separatorBefore !== 'colon' ? parts.at(-1)?.text : undefined
  const headline = headingKey(page)
  // A lower-case start or a comma suggests a slogan or a list of keywords instead.
  return last && /^\P{Ll}[^,]*$/u.test(last) && !isHomePage(page.url) && !headline.includes(comparisonKey(last))
    ? [last]
    : []
}

/** Returns the last and the first part of `<title>`. */
function titleEnds(page: Page): string[] {
  const parts = titleParts(page).map(({ text }) => text)
  return parts.length > 1 || isHomePage(page.url) ? [...parts.slice(-1), ...parts.slice(0, 1)] : []
}

const inTags = (page: Page): string[] =>
  ['publisher', 'copyright', 'al:ios:app_name'].flatMap((key) => page.meta(key).slice(0, 1))

const handles = (page: Page): string[] =>
  page
    .meta('twitter:site')
    .map((handle) => handle.replace(/^@/, ''))
    .filter((name) => /^\p{Lu}/u.test(name) && matchesHost(name, page))

/**
 * The places where sites mention their name, with the weight of each one's vote. The first place to mention a name
 * decides its spelling.
 */
const WEIGHTED_SOURCES: [read: (page: Page) => string[], weight: number][] = [
  [blogNames, 4],
  [afterHeadline, 1.2],
  [titleEnds, 0.9],
  [searchNames, 1.2],
  [feedNames, 0.8],
  [inTags, 1],
  [homeLinkNames, 1],
  [logoNames, 1],
  [copyrightOwners, 1],
  [handles, 0.4],
]

/** Finds the words that match the host: "Harbour News" in "Visit Harbour News today" on harbournews.com. */
function wordsMatchingHost(text: string, page: Page): string[] {
  const words = text.split(' ', 12)
  for (let length = Math.min(words.length, 5); length > 0; length--) {
    for (let from = 0; from + length <= words.length; from++) {
      const run = words
        .slice(from, from + length)
        .join(' ')
        .replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, '')
      if (/^\P{Ll}/u.test(run) && matchesHost(run, page)) return [run]
    }
  }
  return []
}

const isName = (text: string): boolean =>
  text.length > 1 && text.length <= MAX_LENGTH && text.split(' ').length <= MAX_WORDS && !isGenericTitle(text)

const likenessToHost = (name: string, page: Page): number => {
  if (/^\S+\.[a-z]{2,}$/i.test(name)) return 0.5
  if (matchesHost(name, page)) return 1.6
  if (resemblesSiteName(name, page)) return 1
  // A name that is also a folder in the path, such as "Magazine" at /magazine/, is a section of the site.
  return page.url.pathname.toLowerCase().includes(`/${name.toLowerCase()}/`) ? -1 : 0
}

function rankByVotes(page: Page, extractNames: (text: string) => string[]): string[] {
  const votes = new Map<string, { name: string; score: number }>()
  for (const [read, weight] of WEIGHTED_SOURCES) {
    for (const name of distinct(read(page).slice(0, 6).flatMap(extractNames).filter(isName))) {
      const vote = votes.get(comparisonKey(name)) ?? { name, score: likenessToHost(name, page) }
      votes.set(comparisonKey(name), { name: vote.name, score: vote.score + weight })
    }
  }
  const accepted = [...votes.values()].filter(({ score }) => score >= MIN_SCORE)
  return accepted.sort((a, b) => b.score - a.score).map(({ name }) => name)
}

/** Yields names that the page uses for its site in several places, or that match its host, most likely first. */
export function* guessSiteNames(page: Page): Generator<string> {
  yield* rankByVotes(page, (text) => [withoutSlogan(text, page)])
  yield* rankByVotes(page, (text) => wordsMatchingHost(text, page))
}
