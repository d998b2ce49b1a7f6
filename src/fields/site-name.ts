import type { Page } from '../readers/html/page.ts'
import { isSiteName, publisherNames, SITE_NAME_TAGS, webSiteNames } from '../readers/html/survey/site.ts'
import { cleanText, cutText } from '../text/clean.ts'
import { displayHost } from '../text/links/display-host.ts'
import type { Field } from './field.ts'
import { final, meta, onPage } from './shared/sources.ts'
import { likeliestNames } from './site-name/likeliest.ts'
import { BETWEEN_PARTS, withoutSlogan } from './site-name/slogan.ts'

const MAX_LENGTH = 120

/** The part of `<title>` that spells the host, as the site itself writes it. */
function partsOfTitle(page: Page): string[] {
  const parts = cleanText(page.found.titles[0]?.slice(0, 500) ?? '').split(BETWEEN_PARTS)
  return parts.filter((part) => isSiteName(part, page)).reverse()
}

export const siteName: Field<string> = {
  declared: [
    ...final(...meta('og:site_name')),
    onPage('json-ld:WebSite', webSiteNames),
    onPage('title', partsOfTitle),
    onPage('json-ld:publisher', publisherNames),
    ...meta('citation_journal_title', ...SITE_NAME_TAGS.slice(1, 3), 'dc.publisher'),
  ],
  guessed: [
    onPage('masthead', likeliestNames),
    {
      name: 'url',
      read: ({ url, page }) => [
        displayHost(url.hostname ? url : (page?.base ?? url)) ||
          (url.protocol === 'file:' ? 'Local file' : 'Unknown site'),
      ],
    },
  ],
  clean: (text) => cutText(cleanText(text), MAX_LENGTH) || undefined,
  refine: withoutSlogan,
  reject: (name) =>
    /^(?:\p{P}*|undefined|null|website|site ?name|my (?:site|blog|app)|\{\{.*)$/iu.test(name)
      ? 'a placeholder'
      : undefined,
}
