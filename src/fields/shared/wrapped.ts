import type { Kind, Media } from '../../model/media.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { contentImageOf } from '../../readers/html/layout/decorative-images.ts'
import { isHomePage } from '../../readers/html/layout/site.ts'
import { parsePixels } from '../../readers/html/metadata/images.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import type { EmbedFrame } from '../../readers/oembed/frame.ts'
import { matchLink } from '../../readers/sites/table/match.ts'
import { builtInTable } from '../../readers/sites/table/table.ts'
import { webUrl } from '../../text/links/parse.ts'
import { endsSentence } from '../../text/prose.ts'

export interface WrappedMedia {
  kind: Kind
  frame?: EmbedFrame
  image?: Media
}

/** Enough text for a heading, a caption and a link back. */
const MAX_TEXT_BYTES = 240
const MAX_TAGS = 12
const NOT_BODY_TEXT = Role.heading | Role.caption | Role.link | Role.footer | Role.hidden | Role.overlay
const PLAYER = /^https:\/\/(?:player\.|[^?#]*\/(?:embed|player)\b)/i

function visibleFrames(page: Page): WrappedMedia[] {
  return page.found.frames.flatMap(({ src, width, height, region }): WrappedMedia | [] => {
    const url = region.inheritedRoles & Role.hidden ? undefined : webUrl(src.value, page.base)
    if (!url || parsePixels(width) === 0) return []
    const entry = matchLink(builtInTable(), url)?.entry
    const kind = entry ? entry.media : PLAYER.test(url.href) && /video|player/i.test(url.href) ? 'video' : undefined
    return { kind: kind ?? 'page', frame: { src: url.href, width: parsePixels(width), height: parsePixels(height) } }
  })
}

/** If the page has a sentence outside its captions, the image only illustrates that text. */
const hasSentence = ({ found }: Page): boolean =>
  found.lines.some(({ region, text }) => !(region.inheritedRoles & NOT_BODY_TEXT) && endsSentence(text))

function visibleImages(page: Page): WrappedMedia[] {
  return page.found.images.flatMap((tag): WrappedMedia | [] => {
    const isShown = !(tag.region.inheritedRoles & (Role.hidden | Role.header | Role.navigation | Role.footer))
    const image = isShown ? contentImageOf(tag) : undefined
    const url = page.resolve(image?.url)
    return url ? { kind: 'image', image: { ...image, url } } : []
  })
}

/** Returns the single image or framed player of a page that has almost nothing else. */
export const findWrappedMedia = perPage((page): WrappedMedia | undefined => {
  const { textLength, images, frames, players } = page.found
  if (textLength > MAX_TEXT_BYTES || players.length > 0 || images.length + frames.length > MAX_TAGS) return undefined
  // A home page with a single image is a splash screen, so its image does not count.
  const shown = [...visibleFrames(page), ...(isHomePage(page.url) ? [] : visibleImages(page))]
  const [only] = shown.length === 1 ? shown : []
  return only?.kind === 'page' || (only?.image && hasSentence(page)) ? undefined : only
})
