import { anyWord, pattern } from '../../../text/patterns.ts'
import type { ImageTag } from '../collect/image-tag.ts'
import { Role } from '../collect/roles.ts'
import { imageOf, type PageImage, parsePixels } from '../metadata/images.ts'

const MIN_SIZE = { width: 120, height: 80 }
/** An image this large is not a button or a badge, whatever its name. */
const LARGE = { width: 400, height: 200 }
const DECORATION = Role.logo | Role.avatar | Role.author
const CERTAIN_WORD = anyWord(
  'logos? favicon avatars? gravatar sprites? spinner spacer emoji smilies captcha beacon 1x1 forkme',
)
const AMBIGUOUS_WORD =
  anyWord(`icons? loader loading placeholder blank clear pixel badges? buttons? btn flags? arrow rating
  stars track(?:ing|er)? counter ads? twitter facebook whatsapp social share login comment`)
const CERTAIN_NAME = pattern('i')`(?<![a-z])${CERTAIN_WORD}(?![a-z])|logo[_.-]|\.(?:svg|ico)$`
const AMBIGUOUS_NAME = pattern('i')`(?<![a-z\d])${AMBIGUOUS_WORD}(?![a-z])|button[_.-]|(?<!sil|lex)icons?/`
const SIZE_IN_NAME = /(?<!\d)(\d{2,4})x(\d{2,4})(?!\d)[^/]*$/i
const WIDTH_IN_QUERY = /[?&](?:w|width|imwidth|resize|fit)=(\d{2,4})(?!\d)/
const THEME_FILE = /\/(?:img|images?|misc|static)\/(?:[a-z]+\/)?[a-z_-]{1,16}\.(?:gif|png)$/i
/** A download's icon is named after its type of file, as in `/f/pdf` or `pdf-24.png`. */
const FILE_TYPE_ICON =
  /\/(?:pdf|docx?|xlsx?|pptx?|zip|word|excel|powerpoint|spreadsheet|folder)(?:[_-]\d+)?(?:\.(?:gif|png))?$/i
const PICTURE_FILE = /\.(?:jpe?g|png|webp|avif)\b/i

/** Returns the displayed size of an image, or else the size that its URL suggests. */
export function sizeOf(tag: ImageTag, { url, width: ofFile }: PageImage): { width?: number; height?: number } {
  const [, namedWidth, namedHeight] = SIZE_IN_NAME.exec(url.slice(-300)) ?? []
  const queryWidth = WIDTH_IN_QUERY.exec(url.slice(-300))?.[1]
  return {
    width: parsePixels(tag.width?.value) || ofFile || parsePixels(queryWidth ?? namedWidth) || undefined,
    height:
      parsePixels(tag.height?.value ?? (tag.width || ofFile || queryWidth ? undefined : namedHeight)) || undefined,
  }
}

function isDecoration(tag: ImageTag, image: PageImage): boolean {
  const pathAndQuery = image.url.replace(/^(?:https?:)?\/\/[^/]+/, '').slice(0, 500)
  const path = pathAndQuery.includes('url=') ? pathAndQuery : pathAndQuery.replace(/[?#].*/, '')
  const { width, height } = sizeOf(tag, image)
  if ((width ?? MIN_SIZE.width) < MIN_SIZE.width || (height ?? MIN_SIZE.height) < MIN_SIZE.height) return true
  if (width && height && (width / height > 5 || height / width > 4)) return true
  if (CERTAIN_NAME.test(path) || image.url.includes('gravatar.') || tag.roles & Role.logo) return true
  const isLarge = (width ?? 0) >= LARGE.width && (height ?? LARGE.height) >= LARGE.height
  if (isLarge || tag.roles & Role.hero) return false
  const holder = tag.region.closest(DECORATION)
  if (tag.roles & DECORATION || (holder && holder.length < 600) || /\blogo\b/i.test(image.alt ?? '')) return true
  // An image with no size, no alt text and no image-like URL is probably a tracking pixel.
  const isTrackingPixel =
    !width && !height && !image.alt && !PICTURE_FILE.test(pathAndQuery) && !/photo|image|thumb|media/i.test(path)
  // A theme's small GIFs and PNGs also state no size. They are in an asset folder and not among the uploads.
  const isTheme = !width && (image.alt?.length ?? 0) < 12 && THEME_FILE.test(path)
  return isTrackingPixel || isTheme || FILE_TYPE_ICON.test(path) || AMBIGUOUS_NAME.test(path)
}

/** Returns the image that a tag shows, unless it is decorative. */
export function contentImageOf(tag: ImageTag): PageImage | undefined {
  const image = imageOf(tag)
  return image && !isDecoration(tag, image) ? image : undefined
}
