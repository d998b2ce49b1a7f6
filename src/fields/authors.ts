import type { Evidence } from '../readers/evidence.ts'
import { isThread } from '../readers/html/layout/forum.ts'
import { headingKey } from '../readers/html/layout/main-heading.ts'
import { isHomePage, isSiteName, resemblesSiteName } from '../readers/html/layout/site.ts'
import { isArticle, isProfile } from '../readers/html/layout/subjects.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import { type Page, perMetadata, perPage, perText } from '../readers/html/page.ts'
import { beginsWithGivenName } from '../text/bylines/given-names.ts'
import { cleanName, isFullName, isPersonsName, parseNames, toGivenNameFirst } from '../text/bylines/names.ts'
import { COMPANY, ORGANISATION } from '../text/bylines/words.ts'
import { comparisonKey, distinct } from '../text/clean.ts'
import { words } from '../text/patterns.ts'
import { creditLines } from './authors/credits.ts'
import { firstPoster, markedBylines } from './authors/marked.ts'
import { namesAtEnd, namesByHeadline, siteOwnerNames } from './authors/unmarked.ts'
import { labelledAuthors } from './facts/labelled.ts'
import type { Field, FieldSource } from './field.ts'
import { final, jsonLd, lastResort, metaList, microdata, onPage } from './shared/sources.ts'

const MAX_AUTHORS = 100
const AUTHOR_TAGS = words(`author article:author parsely-author sailthru.author dc.creator dcterms.creator byl
  og:author og:article:author dc.author book:author cxenseparse:author mrf:authors authors author_name article.author
  article:author:name lp:author creator byline`)
/** A login name such as `ada.moss` or `amoss`. A real name in the byline is preferred to it. */
const LOGIN = /^[a-z][a-z\d._-]*$/

/** Parses an author tag. Its value may be a whole byline, or the publisher's name followed by its location. */
const namesInTag = perText(perMetadata, (value, page): string[] => {
  const [first = ''] = value.slice(0, 200).split(',', 1)
  const names = parseNames(value)
  return !names.some(isFullName) && isSiteName(first, page) ? [first] : names
})

/** Wraps a source so that each of its values is split into single names. */
const splittingNames = (source: FieldSource<string[]>): FieldSource<string[]> => ({
  ...source,
  read: (evidence) =>
    [...source.read(evidence)].map((values) =>
      values?.slice(0, MAX_AUTHORS).flatMap((value) => (evidence.page ? namesInTag(value, evidence.page) : [])),
    ),
})

const onlyIf = (applies: (page: Page) => boolean, source: FieldSource<string[]>): FieldSource<string[]> => ({
  ...source,
  read: (evidence) => (evidence.page && applies(evidence.page) ? source.read(evidence) : []),
})

/** Excludes home pages and profiles, because their bylines belong to teasers for other pages. */
const isInnerPage = (page: Page): boolean => (!isHomePage(page.url) || isArticle(page)) && !isProfile(page)

/** Whether the publisher can count as the author. That is true of an article, but never of an academic paper. */
const mayBeByPublisher = (page: Page): boolean => isArticle(page) && page.meta('citation_title').length === 0

const citedAuthors = (page: Page): string[][] =>
  ['citation_author', 'citation_authors'].map((key) =>
    page
      .meta(key)
      .flatMap((names) => names.split(/ ?; ?/))
      .map(toGivenNameFirst),
  )

const authorsOf = (thing: Thing): string[][] => [thing.names('author'), thing.names('creator'), thing.names('byArtist')]

const DECLARED = [
  jsonLd('author', authorsOf),
  ...metaList(...AUTHOR_TAGS),
  // More than three names usually cover a whole thread, or include the authors of the page's teasers.
  microdata('author', (thing) => authorsOf(thing).filter((names) => names.length <= 3)),
  onPage('twitter:data1', labelledAuthors),
].map(splittingNames)

function isPublisher(name: string, page: Page): boolean {
  if (page.meta('citation_publisher').includes(name)) return true
  return isSiteName(name, page) || ORGANISATION.test(name) || (!isFullName(name) && resemblesSiteName(name, page))
}

const visibleNames = perPage((page) => [...markedBylines(page), ...namesByHeadline(page), ...namesAtEnd(page)].flat())

const creditsPerson = perPage((page) => [...creditLines(page)].flat().some(isPersonsName))

/** Expands a lone given name, such as "Ada" under the headline, to an "Ada Moss" shown elsewhere on the page. */
function expandGivenName(names: string[], page: Page): string[] {
  const [name] = names
  if (!name || names.length > 1 || !beginsWithGivenName(name) || name.includes(' ')) return names
  return [visibleNames(page).find((each) => each.startsWith(`${name} `)) ?? name]
}

/** Makes a source reject only legal company names ("Acme Ltd"), which a template puts on every page. */
const rejectingCompanies = (source: FieldSource<string[]>): FieldSource<string[]> => ({
  ...source,
  reject: (names) => (names.every((name) => COMPANY.test(name)) ? "the publisher's name" : undefined),
})

function withoutPublisher(names: string[], { page }: Evidence): string[] {
  const others = page ? names.filter((name) => !isSiteName(name, page)) : names
  return others.length > 0 ? others : names
}

function reject(names: string[], { page }: Evidence, source: string): string | undefined {
  const isCredited = source === 'byline' || source === 'byline:credit'
  if (page && !isCredited && names.every((name) => isPublisher(name, page))) return "the publisher's name"
  if (page && source === 'byline:name' && comparisonKey(names.join('')) === headingKey(page))
    return 'the subject of the page'
  if (!names.every((name) => LOGIN.test(name))) return undefined
  const hasBetterCredit = page && source === 'byline' && !isThread(page) && creditsPerson(page)
  return !isCredited || hasBetterCredit ? 'a login, not a name' : undefined
}

export const authors: Field<string[]> = {
  declared: [...final(onPage('meta:citation_author', citedAuthors), ...DECLARED.slice(0, 3)), ...DECLARED.slice(3)],
  guessed: [
    ...[
      onPage('byline', (page) => markedBylines(page).map((names) => expandGivenName(names, page))),
      onPage('byline', (page) => [firstPoster(page)]),
      onPage('byline:credit', creditLines),
      onPage('byline:name', namesByHeadline),
      onPage('signature', namesAtEnd),
      lastResort(onPage('site-owner', siteOwnerNames)),
    ].map((source) => onlyIf(isInnerPage, source)),
    jsonLd('brand', (thing) => [thing.is(/^Product/) ? thing.names('brand') : []]),
    // If an article names no person, accept the publisher or pen name that was rejected above.
    ...DECLARED.map((source) => rejectingCompanies(onlyIf(mayBeByPublisher, source))),
  ],
  clean(names) {
    const cleaned = distinct(names.slice(0, MAX_AUTHORS).flatMap((name) => cleanName(name) ?? []))
    return cleaned.length > 0 ? cleaned : undefined
  },
  refine: withoutPublisher,
  reject,
  isSettled: (names) => names.every(isFullName),
}
