import { anyWord, pattern } from '../../../text/patterns.ts'
import type { ImageTag } from '../collect/findings.ts'
import { Role } from '../collect/roles.ts'
import { imageOf, type PageImage, pixels } from '../metadata/images.ts'
import type { Page } from '../page.ts'
import { ASIDE, isAside, mainHeading } from './layout.ts'

const MIN_WIDTH = 120
const MIN_HEIGHT = 80
const MAX_WEIGHED = 80
const DECORATION = Role.logo | Role.avatar | Role.author
const DECORATION_WORD = anyWord(`logos? icons? favicon avatars? gravatar sprites? spinner loader loading placeholder
  spacer blank pixel emoji smilies badges? buttons? btn flags? arrow rating stars captcha beacon track(?:ing|er)?
  counter ads? 1x1 twitter facebook whatsapp social share login forkme comment`)
const DECORATION_NAME = pattern('i')`(?<![a-z])${DECORATION_WORD}(?![a-z])|(?:logo|button)[_.-]|(?<!sil|lex)icons?/`
const SIZE_IN_NAME = /(?<!\d)(\d{1,4})x(\d{1,4})(?!\d)[^/]*$/
const THEME_FILE = /\/(?:img|images?|misc|static)\/(?:[a-z]+\/)?[a-z_-]{1,16}\.(?:gif|png)$/i
/** A fact box's picture does show the page's subject. */
const ELSEWHERE = ASIDE & ~Role.quote
const PICTURE_FILE = /\.(?:jpe?g|png|webp|avif)\b/i

function isDecoration(tag: ImageTag, image: PageImage): boolean {
  const path = image.url.replace(/^(?:https?:)?\/\/[^/]+/, '').slice(0, 500)
  const [, namedWidth, namedHeight] = SIZE_IN_NAME.exec(path) ?? []
  const [width, height] = [pixels(tag.width?.value ?? namedWidth), pixels(tag.height?.value ?? namedHeight)]
  if ((width ?? MIN_WIDTH) < MIN_WIDTH || (height ?? MIN_HEIGHT) < MIN_HEIGHT) return true
  if (width && height && (width / height > 5 || height / width > 4)) return true
  const holder = tag.region.closest(DECORATION)
  if (tag.roles & DECORATION || (holder && holder.length < 600) || /\blogo\b/i.test(image.alt ?? '')) return true
  // With no size, no text and no picture's name, it is there to count visitors.
  const isCounter = !width && !height && !image.alt && !PICTURE_FILE.test(path)
  // A small GIF or PNG of the site's theme states no size either, and lies in no folder of uploads.
  const isTheme = !width && !image.width && (image.alt?.length ?? 0) < 12 && THEME_FILE.test(path)
  return (
    isCounter ||
    isTheme ||
    DECORATION_NAME.test(path) ||
    /\.(?:svg|ico)(?:$|[?#])/i.test(path) ||
    image.url.includes('gravatar.')
  )
}

/** The file that a tag shows, unless it is there to decorate. */
export function contentImageOf(tag: ImageTag): PageImage | undefined {
  const image = imageOf(tag)
  return image && !isDecoration(tag, image) ? image : undefined
}

/** The pictures of the page's own content: large ones near the headline first. */
export function contentImages(page: Page): PageImage[] {
  const heading = mainHeading(page)
  const article = heading?.closest(Role.article | Role.main)
  const scored: { image: PageImage; score: number }[] = []
  for (const tag of page.found.images) {
    if (scored.length === MAX_WEIGHED) break
    const image = isAside(tag.region, page, ELSEWHERE) ? undefined : contentImageOf(tag)
    if (!image) continue
    const distance = tag.offset - (heading?.offset ?? 0)
    const masthead = tag.region.closest(Role.header)
    const score =
      Math.min(image.width ?? 350, 700) / 350 +
      (article?.contains(tag.region) ? 1 : 0) -
      (masthead && !masthead.contains(heading) && distance <= 0 ? 2 : 0) -
      (/\.gif\b/i.test(image.url) ? 1 : 0) -
      Math.log10(1 + (distance < 0 ? -distance * 4 : distance) / 500)
    scored.push({ image, score })
  }
  return scored.sort((a, b) => b.score - a.score).map(({ image }) => image)
}
