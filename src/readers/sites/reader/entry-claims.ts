import type { Claim } from '../../../model/claim.ts'
import type { Settings } from '../../../model/options/index.ts'
import { MAX_URL_LENGTH } from '../../../text/links/tidy.ts'
import type { Page } from '../../html/page.ts'
import type { Match } from '../table/match.ts'
import { thumbnailOf } from '../table/templates.ts'
import { applyRules, fillText } from './field-rules.ts'

const MAX_ADDRESSES = 50
const PLAYER_TAGS = ['og:video', 'og:video:url', 'og:video:secure_url', 'twitter:player']

/** Adds the values that only the page can give. */
export function withPageValues(match: Match, page: Page | undefined): Match {
  const { pageParams } = match.entry
  if (!page || !pageParams) return match
  const addresses = [
    ...PLAYER_TAGS.flatMap((key) => page.meta(key)),
    ...page.links('alternate').map(({ href }) => href),
  ]
    .slice(0, MAX_ADDRESSES)
    .map((href) => href.slice(0, MAX_URL_LENGTH).replaceAll('&amp;', '&'))
  const found = Object.entries(pageParams).map(([name, pattern]) => [
    name,
    match.values[name] ?? addresses.map((href) => new RegExp(pattern).exec(href)?.[1]).find(Boolean),
  ])
  return { ...match, values: { ...match.values, ...Object.fromEntries(found) } }
}

/** What the entry knows better than the page. */
export function knownClaim(match: Match, settings: Settings, page: Page | undefined): Claim {
  const { entry, values } = match
  const read = (name: keyof NonNullable<typeof entry.fields>): string[] =>
    applyRules(entry.fields?.[name], page, values)
  const authors = read('authors')
  return {
    source: `platform:${match.key}`,
    rank: 'ahead',
    values: {
      kind: entry.media,
      siteName: entry.name,
      title: read('title')[0],
      description: read('description')[0],
      published: read('published')[0],
      authors: authors.length > 0 ? authors : undefined,
      image: entry.thumbnail?.beatsPage ? thumbnailOf(match, settings) : undefined,
    },
  }
}

/** What the link alone gives, for where neither the page nor the provider has anything. */
export function fallbackClaim(match: Match, settings: Settings, hasTitle: boolean): Claim {
  return {
    source: `platform:${match.key}`,
    rank: 'behind',
    values: {
      title: hasTitle ? undefined : fillText(match.entry.title, match.values),
      themeColor: match.entry.color,
      image: thumbnailOf(match, settings),
    },
  }
}
