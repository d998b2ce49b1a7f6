import { parseContentType } from '../model/content-type.ts'
import type { Embed } from '../model/embeds.ts'
import type { Evidence } from '../readers/evidence.ts'
import { createFileEmbed } from '../readers/files/embed.ts'
import { parsePixels } from '../readers/html/metadata/images.ts'
import { type StructuredProperty, structuredProperties } from '../readers/html/metadata/open-graph.ts'
import { createFrameEmbed, scaleToFit } from '../readers/oembed/frame.ts'
import { webUrl } from '../text/links/parse.ts'
import { type Field, type FieldSource, resolveField } from './field.ts'
import { image as imageField } from './image.ts'
import { kind } from './kind.ts'
import { cleanUrl, isLeakedLocalUrl } from './shared/urls.ts'
import { findWrappedMedia } from './shared/wrapped.ts'

const MAX_PLAYERS = 10
const MEDIA_FILE = /^[^?#]*\.(?:swf|mp[34]|m4[av]|mov|webm|og[agv]|wav|m3u8|mpd)(?:[?#]|$)/i
const PLAYER_PATH = /^[^?#]*[/.](?:embed|player|iframe)\b/i
/**
 * Social feeds load a player only after a click, so player tags ask for autoplay. An embed is shown before any click,
 * so autoplay has to be turned off.
 */
const AUTOPLAY = /([?&]auto_?play=)(1|true)(?=[&#]|$)/i

const withoutAutoplay = (src: string): string =>
  src.replace(AUTOPLAY, (_, name: string, value: string) => name + (value === '1' ? '0' : 'false'))

function frameOf(player: StructuredProperty, evidence: Evidence): Embed | undefined {
  const src = cleanUrl(player.secure_url ?? player.url, evidence)
  if (!src || MEDIA_FILE.test(src) || isLeakedLocalUrl(new URL(src), evidence)) return undefined
  return createFrameEmbed(
    { src: withoutAutoplay(src), width: parsePixels(player.width), height: parsePixels(player.height) },
    evidence.settings,
  )
}

function playerSource(root: string, isPage: (player: StructuredProperty) => boolean): FieldSource<Embed> {
  return {
    name: root,
    read: (evidence) =>
      (evidence.page ? structuredProperties(evidence.page, root) : [])
        .filter(isPage)
        .slice(0, MAX_PLAYERS)
        .map((player) => frameOf(player, evidence)),
  }
}

const isHtmlVideo = ({ type, url, secure_url: secureUrl }: StructuredProperty): boolean =>
  type ? parseContentType(type).mime === 'text/html' : PLAYER_PATH.test((secureUrl ?? url ?? '').slice(0, 2000))

/** Yields an embed for the one image or player that a page wraps, unless the page's tags declare another kind. */
function* wrappedEmbeds(evidence: Evidence): Generator<Embed | undefined> {
  const { page, settings } = evidence
  const { kind: medium, frame, image } = (page && findWrappedMedia(page)) ?? {}
  if (!medium || resolveField('kind', kind, evidence) !== medium) return
  if (frame && !isLeakedLocalUrl(new URL(frame.src), evidence))
    yield createFrameEmbed({ ...frame, src: withoutAutoplay(frame.src) }, settings)
  const shown = image && resolveField('image', imageField, evidence)
  if (shown && webUrl(shown.url))
    yield createFileEmbed('image', { ...shown, ...scaleToFit(shown, settings) }, shown.alt ?? '')
}

/** HTML that plays the link. The page's own markup is never used: Descry takes only its URL and writes the frame. */
export const embed: Field<Embed> = {
  declared: [playerSource('twitter:player', () => true), playerSource('og:video', isHtmlVideo)],
  guessed: [{ name: 'wrapped', read: wrappedEmbeds }],
  clean: (value) => (typeof value.html === 'string' && value.html.trim() ? value : undefined),
}
