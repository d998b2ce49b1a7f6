import type { Claim } from '../../../model/claim.ts'
import type { Settings } from '../../../model/options/index.ts'
import { MAX_URL_LENGTH } from '../../../text/links/parse.ts'
import type { Page } from '../../html/page.ts'
import type { PlatformMatch } from '../table/match.ts'
import { createThumbnail } from '../table/templates.ts'
import { applyFieldRules, fillTextTemplate } from './field-rules.ts'

const MAX_URLS = 50
const PLAYER_TAGS = ['og:video', 'og:video:url', 'og:video:secure_url', 'twitter:player']

/** Adds the entry's `pageParams` to a match. They are read from the page's player tags and `alternate` links. */
export function withPageValues(match: PlatformMatch, page: Page | undefined): PlatformMatch {
  const { pageParams } = match.entry
  if (!page || !pageParams) return match
  const urls = [...PLAYER_TAGS.flatMap((key) => page.meta(key)), ...page.links('alternate').map(({ href }) => href)]
    .slice(0, MAX_URLS)
    .map((href) => href.slice(0, MAX_URL_LENGTH).replaceAll('&amp;', '&'))
  const found = Object.entries(pageParams).map(([name, pattern]) => [
    name,
    match.values[name] ?? urls.map((href) => new RegExp(pattern).exec(href)?.[1]).find(Boolean),
  ])
  return { ...match, values: { ...match.values, ...Object.fromEntries(found) } }
}

/** Returns the values of a platform entry that take priority over the page's tags. */
export function preferredClaim(match: PlatformMatch, settings: Settings, page: Page | undefined): Claim {
  const { entry, values } = match
  const read = (name: keyof NonNullable<typeof entry.fields>): string[] =>
    applyFieldRules(entry.fields?.[name], page, values)
  const authors = read('authors')
  return {
    source: `platform:${match.key}`,
    rank: 'preferred',
    values: {
      kind: entry.media,
      siteName: entry.name,
      title: read('title')[0],
      description: read('description')[0],
      published: read('published')[0],
      authors: authors.length > 0 ? authors : undefined,
      image: entry.thumbnail?.beatsPage ? createThumbnail(match, settings) : undefined,
    },
  }
}

/** Returns the values derived from the URL alone, which apply if neither the page nor the oEmbed provider has any. */
export function fallbackClaim(match: PlatformMatch, settings: Settings, hasTitle: boolean): Claim {
  return {
    source: `platform:${match.key}`,
    rank: 'fallback',
    values: {
      title: hasTitle ? undefined : fillTextTemplate(match.entry.title, match.values),
      themeColor: match.entry.color,
      image: createThumbnail(match, settings),
    },
  }
}
