import { parseContentType } from '../model/content-type.ts'
import type { Embed } from '../model/embeds.ts'
import type { Evidence } from '../readers/evidence.ts'
import { pixels } from '../readers/html/metadata/images.ts'
import { type Structured, structuredProperties } from '../readers/html/metadata/open-graph.ts'
import { frameEmbed } from '../readers/oembed/frame.ts'
import type { Field, Source } from './field.ts'
import { cleanUrl, isOutOfReach } from './shared/urls.ts'

const MAX_PLAYERS = 10
const A_FILE = /^[^?#]*\.(?:swf|mp[34]|m4[av]|mov|webm|og[agv]|wav|m3u8|mpd)(?:[?#]|$)/i
const PLAYER_PATH = /^[^?#]*[/.](?:embed|player|iframe)\b/i
/** Feeds start a player after a click, so their tags ask for autoplay. An embed is shown before any click. */
const AUTOPLAY = /([?&]auto_?play=)(1|true)(?=[&#]|$)/i

function frameOf(player: Structured, evidence: Evidence): Embed | undefined {
  const src = cleanUrl(player.secure_url ?? player.url, evidence)
  if (!src || A_FILE.test(src) || isOutOfReach(new URL(src), evidence)) return undefined
  const paused = src.replace(AUTOPLAY, (_, name: string, value: string) => name + (value === '1' ? '0' : 'false'))
  return frameEmbed({ src: paused, width: pixels(player.width), height: pixels(player.height) }, evidence.settings)
}

function players(root: string, isPage: (player: Structured) => boolean): Source<Embed> {
  return {
    name: root,
    read: (evidence) =>
      (evidence.page ? structuredProperties(evidence.page, root) : [])
        .filter(isPage)
        .slice(0, MAX_PLAYERS)
        .map((player) => frameOf(player, evidence)),
  }
}

const isHtmlVideo = ({ type, url, secure_url: secureUrl }: Structured): boolean =>
  type ? parseContentType(type).mime === 'text/html' : PLAYER_PATH.test((secureUrl ?? url ?? '').slice(0, 2000))

/** Markup that plays the link. A page's own is never used: it names an address, and the frame is written here. */
export const embed: Field<Embed> = {
  declared: [players('twitter:player', () => true), players('og:video', isHtmlVideo)],
  clean: (value) => (typeof value.html === 'string' && value.html.trim() ? value : undefined),
}
