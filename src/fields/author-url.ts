import type { Evidence } from '../readers/evidence.ts'
import { isHomePage } from '../readers/html/layout/site.ts'
import { jsonLdSubjects, microdataSubjects } from '../readers/html/layout/subjects.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import type { Page } from '../readers/html/page.ts'
import { comparisonKey } from '../text/clean.ts'
import { withoutTracking } from '../text/links/tracking.ts'
import { authors } from './authors.ts'
import { type Field, type FieldSource, resolveField } from './field.ts'
import { cleanUrl } from './shared/urls.ts'

const ABSOLUTE = /^https?:\/\//i
/** Room for a "By" or an "@" before the name in a link's text. */
const MAX_PREFIX_BYTES = 8

const encoder = new TextEncoder()

/** Creates a source that looks up the first author. It returns nothing if the page has no author. */
const authorSource = (
  name: string,
  read: (page: Page, author: string) => Iterable<string | undefined>,
): FieldSource<string> => ({
  name,
  read(evidence) {
    const author = evidence.page && resolveField('authors', authors, evidence)?.[0]
    return evidence.page && author ? read(evidence.page, author) : []
  },
})

const authorUrlsInSchema = (things: Thing[], author: string): string[] =>
  things
    .flatMap((thing) => [...thing.things('author'), ...thing.things('creator'), ...thing.things('byArtist')])
    .filter((person) => comparisonKey(person.text('name')?.slice(0, 200) ?? '').includes(comparisonKey(author)))
    .flatMap((person) => [...person.texts('url'), ...person.texts('sameAs')])

/**
 * Returns the targets of links whose text is the author's name. It compares byte lengths first, so that it does not
 * have to decode the text of every link on the page.
 */
function linksWithName(page: Page, author: string): (string | undefined)[] {
  const bytes = encoder.encode(author).length
  return page.found.regions
    .filter(({ href, length }) => href && length >= bytes && length <= bytes + MAX_PREFIX_BYTES)
    .filter(({ text }) => text.endsWith(author))
    .map(({ href }) => href?.value)
}

function reject(href: string, { url, page }: Evidence): string | undefined {
  const target = new URL(href)
  if (target.host !== (page?.base ?? url).host) return undefined
  if (isHomePage(target) && !target.search) return 'the home page'
  return target.pathname + target.search === url.pathname + url.search ? 'the page itself' : undefined
}

/** The URL of the first author's own page. */
export const authorUrl: Field<string> = {
  declared: [
    authorSource('json-ld:author', (page, author) => authorUrlsInSchema(jsonLdSubjects(page), author)),
    authorSource('microdata:author', (page, author) => authorUrlsInSchema(microdataSubjects(page), author)),
    authorSource('link:author', (page) =>
      page.links('author').flatMap(({ href }) => (href.endsWith('.txt') ? [] : href)),
    ),
  ],
  guessed: [
    authorSource('byline', linksWithName),
    // This tag comes last, because many sites fill it with their own Facebook page for every author.
    authorSource('article:author', (page) =>
      page
        .meta('article:author')
        .filter((href) => ABSOLUTE.test(href) && !page.meta('article:publisher').includes(href)),
    ),
  ],
  clean: cleanUrl,
  refine: (href) => withoutTracking(new URL(href)).href,
  reject,
}
