import { isHomePage } from '../readers/html/layout/site.ts'
import { isProfile, matchesPageTitle } from '../readers/html/layout/subjects.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import type { Page } from '../readers/html/page.ts'
import { anyOf, pattern } from '../text/patterns.ts'
import { cleanDate, rejectDate } from './dates/clean.ts'
import { dateLanguage } from './dates/day-month-order.ts'
import { dateInScripts } from './dates/in-scripts.ts'
import { dayInUrl, monthInUrl } from './dates/in-url.ts'
import { closingDates, type VisibleDate, visibleDates } from './dates/visible.ts'
import type { Field } from './field.ts'
import { final, jsonLd, jsonLdText, meta, metaLike, microdata, microdataText, onPage } from './shared/sources.ts'

const PUBLISHED_KEY = pattern()`${anyOf(
  /date[-_.]?(?:pub(?:lished)?|issued|created|available|original)/,
  /pub(?:lish(?:ed|ing)?|lication)?[-_.]?(?:date|time|at)(?:time)?/,
  /first[-_]?published|creation[-_]date|^pdate/,
  /[.:](?:published|issued|created)/,
)}$`

/** A video's upload date counts only if the video is the page's subject, and not merely embedded in it. */
const uploadDate = (thing: Thing, page: Page): string[] =>
  matchesPageTitle(thing, page) ? thing.texts('uploadDate') : []

/**
 * Reads the visible dates with these meanings. Profiles are skipped, because their dates are those of posts or of
 * joining.
 */
const visibleAs =
  (...meanings: VisibleDate['meaning'][]) =>
  (page: Page): string[] =>
    isProfile(page) ? [] : visibleDates(page).flatMap(({ iso, meaning }) => (meanings.includes(meaning) ? iso : []))

export const published: Field<string> = {
  declared: [
    ...final(
      jsonLdText('datePublished'),
      ...meta('article:published_time', 'citation_publication_date', 'citation_date'),
    ),
    microdataText('datePublished'),
    jsonLd('uploadDate', uploadDate),
    metaLike('published', PUBLISHED_KEY),
    ...meta('citation_online_date', 'sailthru.date', 'music:release_date', 'video:release_date', 'book:release_date'),
    jsonLd('dateCreated', (thing, page) => (isProfile(page) ? [] : thing.texts('dateCreated'))),
    microdataText('dateCreated'),
    microdata('uploadDate', uploadDate),
  ],
  guessed: [
    onPage('byline', visibleAs('published', 'unlabelled')),
    // These tags rank low, because they do not say which of the page's dates they hold.
    ...meta('date', 'dc.date', 'dcterms.date'),
    { name: 'url', read: ({ url, page }) => [dayInUrl(url, page && dateLanguage(page))] },
    onPage('script', (page) => [isHomePage(page.url) || isProfile(page) ? undefined : dateInScripts(page)]),
    onPage('signature', closingDates),
    onPage('byline', visibleAs('as-of')),
    onPage('url', (page) => [monthInUrl(page.url)]),
  ],
  clean: cleanDate,
  reject: rejectDate,
}
