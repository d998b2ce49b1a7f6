import type { Embed } from '../../../model/embeds.ts'
import type { Media } from '../../../model/media.ts'
import type { Settings } from '../../../model/options/index.ts'
import { publicHref } from '../../../text/links/parse.ts'
import { createFrameEmbed, type Size } from '../../oembed/frame.ts'
import { fillTemplate, type PlatformMatch, type TemplateValues } from './match.ts'

/** Twitch allows this parent host without https, so its player works during local development. */
export const DEFAULT_EMBED_HOST = 'localhost'
const HOST_PARAMETER = /([\w-]+)=\{embedHost\}/g

/** Returns the link in the platform's standard form, which is passed to its oEmbed provider and its player. */
export const permalinkOf = ({ entry, values, links, url }: PlatformMatch): string =>
  fillTemplate(entry.permalink, values) ??
  fillTemplate(entry.builtIn?.webLink, values) ??
  links?.webUrl ??
  publicHref(url)

const hostsOf = ({ embedHost = DEFAULT_EMBED_HOST }: Settings): string[] => [embedHost].flat()

const valuesOf = (match: PlatformMatch, settings: Settings): TemplateValues => ({
  ...match.values,
  url: encodeURIComponent(permalinkOf(match)),
  embedHost: hostsOf(settings)[0],
  googleMapsKey: settings.googleMapsKey,
})

/** Creates the embed for an entry's player, at `size` or else at the entry's own size. */
export function createPlayer(match: PlatformMatch, settings: Settings, size?: Size): Embed | undefined {
  const { player, name } = match.entry
  // A parameter such as Twitch's `parent={embedHost}` is repeated for each host that may show the player.
  const forEachHost = (_: string, parameter: string): string =>
    hostsOf(settings)
      .map((host) => `${parameter}=${host}`)
      .join('&')
  const templates = [player?.src ?? []].flat().map((template) => template.replace(HOST_PARAMETER, forEachHost))
  const src = fillTemplate(templates, valuesOf(match, settings))
  const { width, height } = size ?? player ?? {}
  return src ? createFrameEmbed({ src, width, height, title: name, needs: player?.needs }, settings) : undefined
}

export function createThumbnail(match: PlatformMatch, settings: Settings): Media | undefined {
  const { url: template, width, height } = match.entry.thumbnail ?? {}
  const url = fillTemplate(template, valuesOf(match, settings))
  return url ? { url, width, height } : undefined
}
