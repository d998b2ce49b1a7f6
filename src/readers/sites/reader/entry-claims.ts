import type { Claim } from '../../../model/claim.ts'
import type { Settings } from '../../../model/options/index.ts'
import { MAX_URL_LENGTH } from '../../../text/links/parse.ts'
import type { Page } from '../../html/page.ts'
import type { PlatformMatch } from '../table/match.ts'
import { createThumbnail } from '../table/templates.ts'
import { applyFieldRules, fillTextTemplate } from './field-rules.ts'

const MAX_URLS = 50
const PLAYER_TAGS = ['og:video', 'og:video:url', 'og:video:secure_url', 'twitter:player']

/** Adds the values that only the page can give. */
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

/** What the entry knows better than the page. */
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

/** What the link alone gives, for where neither the page nor the provider has anything. */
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
