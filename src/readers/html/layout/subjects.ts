import { cleanText, comparisonKey } from '../../../text/clean.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import { anyWord, pattern } from '../../../text/patterns.ts'
import { jsonLdThings, microdataThings, type Thing } from '../metadata/schema.ts'
import { type Page, perMetadata, perPage } from '../page.ts'
import { isInBoilerplate } from './boilerplate.ts'
import { declaredTitles } from './main-heading.ts'

export const ARTICLE_TYPE = /Article$|Posting$|^(?:Report|Recipe|HowTo|Question|BlogPost|Thesis|Guide)$/i
const WORK_TYPE = anyWord(String.raw`Product\w* Book Movie Course CreativeWork Dataset Music\w+ TV\w+ Podcast\w+
  Episode \w*Application Software\w+ VideoGame \w*Event`)
const WORK = pattern('i')`^${WORK_TYPE}$`
const WEB_PAGE = /Page$/i
const ATTACHMENT = /^(?:VideoObject|AudioObject|Review|Blog)$/i
const IN_ORDER = [ARTICLE_TYPE, WORK, WEB_PAGE, ATTACHMENT]
const MAX_SUBJECTS = 12

const pathOf = (url: URL | undefined): string | undefined => url?.pathname.replace(/\/(?:amp\/?)?$/, '').toLowerCase()

function pathOfThing(thing: Thing, page: Page): string | undefined {
  const owner = thing.values('mainEntityOfPage')[0]
  const written = thing.text('url') ?? (typeof owner === 'string' ? owner : owner?.text('@id'))
  return written ? pathOf(parseUrl(written, page.base)) : undefined
}

/** Picks the articles or products that describe this page. Returns none for a page that only lists them. */
function ownAmong(peers: Thing[], page: Page): Thing[] {
  if (peers.length < 2) return peers
  const here = [page.url.href, page.links('canonical')[0]?.href].map(
    (href) => href && pathOf(parseUrl(href, page.base)),
  )
  const own = peers.filter((thing) => here.includes(pathOfThing(thing, page) ?? '?'))
  if (own.length > 0) return [...own, ...peers.filter((thing) => pathOfThing(thing, page) === undefined)]
  const names = new Set(peers.map((thing) => thing.text('headline') ?? thing.text('name')))
  return names.size > 2 ? [] : peers
}

function subjectsAmong(things: Thing[], page: Page): Thing[] {
  const withInner = things.flatMap((thing) => [
    thing,
    ...thing.things('mainEntity').slice(0, 1),
    ...thing.things('blogPost'),
  ])
  const notFaq = withInner.filter((thing) => !thing.is(/^Question$/) || !things.some((other) => other.is(/^FAQPage$/)))
  const ranked = IN_ORDER.flatMap((type) =>
    ownAmong(
      notFaq.filter((thing) => thing.is(type)),
      page,
    ),
  )
  return [...new Set([...ranked, ...things.filter(({ types }) => types.length === 0)])].slice(0, MAX_SUBJECTS)
}

/** The things that the page is about, most specific first. Its publisher, menus and teasers are excluded. */
export const jsonLdSubjects = perMetadata((page): Thing[] => subjectsAmong(jsonLdThings(page), page))

export const microdataSubjects = perPage((page): Thing[] =>
  subjectsAmong(
    microdataThings(page).filter(({ region }) => !region || !isInBoilerplate(region, page)),
    page,
  ),
)

export const isArticle = perPage(
  (page): boolean =>
    page.meta('og:type')[0] === 'article' ||
    page.meta('article:published_time').length > 0 ||
    [...jsonLdSubjects(page), ...microdataSubjects(page)].some((thing) => thing.is(ARTICLE_TYPE)),
)

const profilePageOf = (page: Page): Thing | undefined => jsonLdThings(page).find((thing) => thing.is(/^ProfilePage$/))

/** Whether this is an account's or an artist's page. Its names and dates belong to other accounts and to its posts. */
export const isProfile = perPage(
  (page): boolean =>
    (/^(?:profile|music\.musician)$/.test(page.meta('og:type')[0] ?? '') || profilePageOf(page) !== undefined) &&
    !isArticle(page),
)

export const ownerOfProfile = (page: Page): Thing | undefined =>
  isProfile(page) ? profilePageOf(page)?.things('mainEntity')[0] : undefined

/** Whether a thing's name matches the page's title. */
export function matchesPageTitle(thing: Thing, page: Page): boolean {
  const name = comparisonKey(cleanText(thing.text('name')?.slice(0, 1000) ?? ''))
  const titles = declaredTitles(page)
  return titles.length === 0 || titles.some((title) => title.includes(name) || name.includes(title))
}
