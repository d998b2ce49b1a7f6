import { mainHeading } from '../readers/html/layout/main-heading.ts'
import { cleanText, truncateText } from '../text/clean.ts'
import { titleFromUrl } from '../text/titles/from-url.ts'
import { isMeaninglessTitle } from '../text/titles/generic.ts'
import type { Field } from './field.ts'
import { final, jsonLdText, lastResort, meta, microdataText, onPage } from './shared/sources.ts'
import { extractHeadline, isWholeHeadline } from './title/headline.ts'
import { placeholderReason } from './title/placeholders.ts'

const MAX_LENGTH = 500

const isMeaningful = (text: string): boolean => !isMeaninglessTitle(cleanText(text))

/** The page's headline, without the site name. */
export const title: Field<string> = {
  declared: [
    ...final(...meta('citation_title', 'og:title')),
    ...meta('twitter:title'),
    jsonLdText('headline'),
    onPage('title', (page) => page.found.titles),
    ...meta('dc.title', 'dcterms.title', 'title'),
    microdataText('headline'),
    jsonLdText('name'),
  ],
  guessed: [
    onPage('heading', (page) => [mainHeading(page)?.text]),
    // If there is no headline at all, even the site name is a better title than one derived from the URL.
    lastResort(onPage('og:title', (page) => page.meta('og:title').filter(isMeaningful))),
    lastResort(onPage('title', (page) => page.found.titles.filter(isMeaningful))),
    lastResort({ name: 'url', read: ({ url }) => [titleFromUrl(url)] }),
  ],
  clean: (text) => truncateText(cleanText(text), MAX_LENGTH) || undefined,
  refine: (text, { page }) => (page ? extractHeadline(text, page) : text),
  reject: (text, { page }, source) => page && placeholderReason(text, page, source),
  isSettled: (text, { page }) => page !== undefined && isWholeHeadline(text, page),
}
