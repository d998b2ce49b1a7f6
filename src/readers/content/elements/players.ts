import { collapseWhitespace } from '../../../text/clean.ts'
import { words } from '../../../text/patterns.ts'
import { pageOfFrame } from '../../frame-pages.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { escapeInline, escapeLineStart } from '../markdown/escape.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isNamed, type TreeElement } from '../tree/nodes.ts'
import { addImage } from './images.ts'

/** Lazy loaders and consent tools move a frame's address to one of the first of these. */
const SOURCES = words(`data-src data-lazy-src data-litespeed-src data-cookieblock-src data-cmp-src data-src-cmplz
  data-consent-src data-embed-src nitro-lazy-src src data`).map(hashOf)
const VIDEO_IDS = words('videoid data-videoid data-video-id data-youtube-id data-tweetid data-shortcode data-id').map(
  hashOf,
)
const DOCUMENT = hashOf('srcdoc')
/** A frame that loads on a click has a document of its own, which is only a link to the player. */
const LINK_IN_DOCUMENT = /<a\s[^<>]{0,200}?href=["']?(https?:[^\s"'<>]+)/
const TITLES = words('title videotitle playlabel data-title aria-label').map(hashOf)
const POSTERS = words('poster data-poster').map(hashOf)
const LABEL_OF_TAG = new Map(
  Object.entries({ video: 'Video', 'amp-video': 'Video', audio: 'Audio', 'amp-audio': 'Audio' }),
)
const FRAME_TAGS = new Set(words('iframe amp-iframe embed object'))
/** A facade shows a thumbnail, and creates the frame when it is clicked. Its tag or its class names the site. */
const FACADE =
  /^(?:lite|amp)-(youtube|vimeo|twitter|instagram|dailymotion)$|(?:^|[\s-])(youtube|vimeo)-(?:player|embed|facade|lazy)/
const FRAME_OF_SITE: Record<string, string> = {
  youtube: 'https://www.youtube.com/embed/',
  vimeo: 'https://player.vimeo.com/video/',
  dailymotion: 'https://www.dailymotion.com/video/',
  twitter: 'https://x.com/i/status/',
  instagram: 'https://www.instagram.com/p/',
}
/** Matches the frames of advertisements, trackers, forms and social buttons. */
const NOT_A_PLAYER =
  /doubleclick|googlesyndication|googletagmanager|adsystem|[/.]ad(?:s|server)?[/.]|recaptcha|plugins\/(?:like|share|page|comments)|[_-]button|disqus|comment-iframe|newsletter|subscribe|sign-?up|substack\.com\/embed$|\/embed\/#\?secret/i
const GENERIC_TITLE = /^(?:(?:youtube|vimeo|embedded)[ -]?(?:video)?[ -]?(?:player|content)?|video|player|iframe)$/i
const SMALLEST_SIDE = 20

function facadeSource(element: TreeElement): string | undefined {
  const mayBeFacade = element.name === 'div' ? element.hasAttribute(VIDEO_IDS) : element.name.length > 8
  if (!mayBeFacade) return undefined
  const id = element.firstAttribute(VIDEO_IDS)
  const [, inTag, inClass] = (id && (FACADE.exec(element.name) ?? FACADE.exec(element.classes))) || []
  const site = inTag ?? inClass
  return site && /^[\w-]+$/.test(id ?? '') ? `${FRAME_OF_SITE[site]}${id}` : undefined
}

/** Whether an element is a frame, a video or a sound. Its children are only a fallback, and are not content. */
export const isPlayer = (element: TreeElement): boolean =>
  FRAME_TAGS.has(element.name) || LABEL_OF_TAG.has(element.name) || facadeSource(element) !== undefined

/** Returns a player's address as written, or undefined if it has none or shows nothing that a person would watch. */
export function playerSource(player: TreeElement): string | undefined {
  const stated = [player, ...player.findAll(isNamed('source', 'embed'))].flatMap((each) =>
    SOURCES.map((name) => each.attribute(name)),
  )
  const source =
    facadeSource(player) ??
    stated.find((each) => each && !/^(?:about|data|blob|javascript):/i.test(each)) ??
    LINK_IN_DOCUMENT.exec(player.attribute(DOCUMENT)?.slice(0, 4000) ?? '')?.[1]
  const isTiny = [Attribute.width, Attribute.height].some(
    (side) => Number(player.attribute(side) || Number.NaN) < SMALLEST_SIDE,
  )
  return source && !isTiny && !(FRAME_TAGS.has(player.name) && NOT_A_PLAYER.test(source)) ? source : undefined
}

/** Writes a link to where the player can be watched. The plain text has no links, so it gets nothing. */
export const writePlayer: ElementWriter = (player, _style, writer) => {
  const source = writer.urls.absolute(playerSource(player))
  if (!source) return
  const { url, label } = pageOfFrame(new URL(source))
  if (url === writer.lastPlayer) return
  writer.lastPlayer = url
  const stated = collapseWhitespace(player.firstAttribute(TITLES) ?? '')
  const title = (!GENERIC_TITLE.test(stated) && stated) || (LABEL_OF_TAG.get(player.name) ?? label)
  const poster = writer.urls.absolute(player.firstAttribute(POSTERS))
  const href = writer.destination(url)
  writer.endParagraph()
  if (!poster || !addImage({ url: poster, alt: title }, href, writer))
    writer.paragraph.addMarkdown(
      { markdown: href ? escapeInline(title) : escapeLineStart(escapeInline(title)), text: '' },
      href,
    )
  writer.endParagraph()
}
