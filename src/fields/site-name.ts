import type { Evidence } from '../readers/evidence.ts'
import { headingKey } from '../readers/html/layout/main-heading.ts'
import { isSiteName, matchesHost, publisherNames, SITE_NAME_TAGS, webSiteNames } from '../readers/html/layout/site.ts'
import { jsonLdThings } from '../readers/html/metadata/schema.ts'
import type { Page } from '../readers/html/page.ts'
import { cleanText, comparisonKey, truncateText } from '../text/clean.ts'
import { displayHost } from '../text/links/display-host.ts'
import { isUnfilledTemplate } from '../text/templates.ts'
import type { Field } from './field.ts'
import { final, meta, onPage } from './shared/sources.ts'
import { guessSiteNames } from './site-name/guess.ts'
import { PART_SEPARATOR, withoutSlogan } from './site-name/slogan.ts'

const MAX_LENGTH = 120
const MAX_WORDS = 9
const SECTION_NAME = /^(?:blog|news|home|shop|forums?|magazine?)$/i
const PLACEHOLDER = /^(?:\p{P}*|undefined|null|website|site ?name|my (?:site|blog|app)|\{\{.*)$/iu

/** Returns the parts of `<title>` that name the site, last part first. They show how the site spells its name. */
function siteNamesInTitle(page: Page): string[] {
  const parts = cleanText(page.found.titles[0]?.slice(0, 500) ?? '').split(PART_SEPARATOR)
  return parts.filter((part) => isSiteName(part, page)).reverse()
}

/**
 * Whether a one-word name is only an edition or a section, because `<title>` has another name that matches the host.
 */
function isSection(name: string, page: Page): boolean {
  const [inTitle] = name.includes(' ') ? [] : siteNamesInTitle(page)
  const isOther = inTitle !== undefined && !comparisonKey(inTitle).includes(comparisonKey(name))
  return isOther && matchesHost(inTitle, page) && !comparisonKey(name).includes(comparisonKey(inTitle))
}

const isOnlyMentioned = (name: string, page: Page): boolean =>
  headingKey(page).includes(comparisonKey(name)) &&
  !comparisonKey(page.base.hostname).includes(comparisonKey(name).slice(0, 4)) &&
  !jsonLdThings(page).some((thing) => thing.names('publisher').includes(name))

function reject(name: string, { page }: Evidence, source: string): string | undefined {
  if (PLACEHOLDER.test(name) || isUnfilledTemplate(name)) return 'a placeholder'
  if (!page || source === 'url' || matchesHost(name, page)) return undefined
  if (name.split(' ').length > MAX_WORDS) return 'a slogan'
  if (SECTION_NAME.test(name) || (source === 'og:site_name' && isSection(name, page))) return 'a part of the site'
  // Structured data may also describe a company that the article is about.
  const isSubject = source === 'json-ld:publisher' && isOnlyMentioned(name, page)
  return isSubject ? 'the subject of the page' : undefined
}

export const siteName: Field<string> = {
  declared: [
    ...final(...meta('og:site_name')),
    onPage('json-ld:WebSite', webSiteNames),
    onPage('title', siteNamesInTitle),
    onPage('json-ld:publisher', publisherNames),
    ...meta('citation_journal_title', ...SITE_NAME_TAGS.slice(1, 3), 'dc.publisher'),
  ],
  guessed: [
    onPage('masthead', guessSiteNames),
    {
      name: 'url',
      read: ({ url, page }) => [
        displayHost(url.hostname ? url : (page?.base ?? url)) ||
          (url.protocol === 'file:' ? 'Local file' : 'Unknown site'),
      ],
    },
  ],
  clean: (text) => truncateText(cleanText(text), MAX_LENGTH) || undefined,
  refine: (name, { page }) => (isUnfilledTemplate(name) ? name : withoutSlogan(name, page)),
  reject,
}
