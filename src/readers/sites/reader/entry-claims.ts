import type { Claim } from '../../../model/claim.ts'
import type { Embed } from '../../../model/embeds.ts'
import type { Settings } from '../../../model/options/index.ts'
import { MAX_URL_LENGTH, publicHref } from '../../../text/links/tidy.ts'
import type { Page } from '../../html/page.ts'
import { frameEmbed } from '../../oembed/frame.ts'
import { fill, type Match, type Values } from '../table/match.ts'
import { applyRules, fillText } from './field-rules.ts'

/** Twitch takes this one without https, so a player works while a site is being built. */
export const DEFAULT_EMBED_HOST = 'localhost'
const MAX_ALTERNATES = 50

/** The link as the platform itself writes it: what its provider and its player are told. */
export const permalinkOf = ({ entry, values, links, url }: Match): string =>
  fill(entry.permalink, values) ?? links?.webUrl ?? publicHref(url)

const valuesOf = (match: Match, { embedHost = DEFAULT_EMBED_HOST, googleMapsKey }: Settings): Values => ({
  ...match.values,
  url: encodeURIComponent(permalinkOf(match)),
  embedHost,
  googleMapsKey,
})

/** Adds the values that only the page can give. */
export function withPageValues(match: Match, page: Page | undefined): Match {
  const { pageParams } = match.entry
  if (!page || !pageParams) return match
  const addresses = page.links('alternate').slice(0, MAX_ALTERNATES)
  const found = Object.entries(pageParams).map(([name, pattern]) => [
    name,
    match.values[name] ??
      addresses.map(({ href }) => new RegExp(pattern).exec(href.slice(0, MAX_URL_LENGTH))?.[1]).find(Boolean),
  ])
  return { ...match, values: { ...match.values, ...Object.fromEntries(found) } }
}

/** The table's player, at the size that the provider gave if it gave one. */
export function playerOf(match: Match, settings: Settings, size?: Embed): Embed | undefined {
  const { player, name } = match.entry
  const src = fill(player?.src, valuesOf(match, settings))
  const { width, height } = (size?.src && size.height ? size : player) ?? {}
  return src ? frameEmbed({ src, width, height, title: name }, settings) : undefined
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

function thumbnailOf(match: Match, settings: Settings): Claim['values']['image'] {
  const { url: template, width, height } = match.entry.thumbnail ?? {}
  const url = fill(template, valuesOf(match, settings))
  return url ? { url, width, height } : undefined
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
