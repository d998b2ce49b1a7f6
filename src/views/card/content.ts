import { displayableImage } from '../../model/displayable.ts'
import type { Preview } from '../../model/preview.ts'
import { formatDuration } from '../../text/amounts.ts'
import type { Glyph } from './glyphs.ts'
import type { CardLocale } from './locale.ts'
import { parseHttpUrl, parseImageUrl, toLine, toNonNegative } from './values.ts'

/** A preview with any type of custom `data`. */
export type AnyPreview = Preview<unknown>

/** The content of a card. URLs and colours are already validated, but the text is not yet escaped. */
export interface CardContent {
  href?: string
  title: string
  description: string
  lang: string
  isRightToLeft: boolean
  site: string
  host: string
  icon?: string
  image?: string
  isWide: boolean
  /** The symbol to show in place of a missing image, such as a file or a lock. */
  glyph?: Glyph
  /** The symbol over the image, which shows that there is something to play or expand. */
  overlay?: 'play' | 'unfold'
  duration: string
  /** The one highlighted fact, such as a price, a file type or a capture date. */
  badge: string
  byline: string
  facts: string[]
  /** The image is blurred until the viewer reveals it. */
  isSensitive: boolean
  /** The label of the control that reveals a sensitive image. */
  revealLabel: string
  tint?: string
  /** The placeholder colour that is shown until the image has loaded. */
  imageColor?: string
  iconColor?: string
  /** The image has no transparency, so the placeholder colour cannot show through it. */
  isOpaque: boolean
  /** A PDF's image is cropped from the top, because the top of the first page is the most informative part. */
  isPdf: boolean
}

const WALL = /^(?:bot|consent|login|missing)$/
const COLOR = /^(?:#[\da-f]{3,8}|[a-z]{3,20}|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\([\d .,%/+deg-]{1,60}\))$/i

const parseColor = (value: unknown): string | undefined => COLOR.exec(toLine(value))?.[0]

/** Formats the first three facts. It skips any that repeat the byline or are only useful to programs. */
function formatFacts({ facts }: AnyPreview, byline: string, locale: CardLocale): string[] {
  return (Array.isArray(facts) ? facts : [])
    .filter((fact) => fact && fact.value !== byline && !/^(?:doi|link|size)$/.test(fact.name))
    .slice(0, 3)
    .map(({ name, label, value }) =>
      locale.fact({
        name: toLine(name),
        label: toLine(label),
        value: typeof value === 'number' ? value : toLine(value),
      }),
    )
}

const isFile = ({ mime, kind }: AnyPreview): boolean => kind !== 'page' && /^(?!.*html)./.test(toLine(mime))

function bylineOf({ authors, siteName }: AnyPreview): string {
  const names = Array.isArray(authors) ? authors.slice(0, 3).map(toLine) : []
  return names.filter((name) => name && name !== siteName).join(', ')
}

function factsOf(preview: AnyPreview, byline: string, locale: CardLocale): [badge: string, ...facts: string[]] {
  const { archive, product, image, video, kind } = preview
  if (archive) return [locale.words.archived.replace('#', locale.day(toLine(archive.capturedAt))), toLine(archive.name)]
  if (product) {
    return [
      locale.price(toLine(product.price), toLine(product.currency)),
      locale.availability(toLine(product.availability)),
      byline,
      ...formatFacts(preview, byline, locale),
    ]
  }
  if (!isFile(preview))
    return ['', byline, locale.day(toLine(preview.published)), ...formatFacts(preview, byline, locale)]
  const frame = kind === 'image' ? image : video
  const [pages, size, width, height] = [preview.pages, preview.size, frame?.width, frame?.height].map(toNonNegative)
  return [
    toLine(preview.ext).slice(0, 8).toUpperCase(),
    pages ? locale.count(locale.words.pages, pages) : width && height ? `${width} × ${height}` : '',
    size ? locale.size(size) : '',
    byline,
  ]
}

/** Extracts the content of a card from a preview. `hostOf` formats the host name for display. */
export function cardContent(preview: AnyPreview, hostOf: (url: URL) => string, locale: CardLocale): CardContent {
  const { archive, wall, kind, embed, video, audio } = preview
  const image = displayableImage(preview)
  const url = parseHttpUrl(preview.url)
  const shown = parseHttpUrl(archive?.originalUrl) ?? url
  const host = shown ? hostOf(shown) : ''
  const title = toLine(preview.title) || host
  const [width, height] = [toNonNegative(image?.width), toNonNegative(image?.height)]
  const seconds = toNonNegative(kind === 'video' ? video?.duration : kind === 'audio' && audio?.duration)
  const byline = bylineOf(preview)
  const [badge, ...facts] = factsOf(preview, byline, locale)
  const isBlocked = wall && !embed && !preview.oembed && WALL.test(wall)
  return {
    href: url?.href,
    title,
    description: toLine(preview.description) || (isBlocked ? locale.words[wall] : ''),
    lang: toLine(preview.lang),
    isRightToLeft: /^\P{L}*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u.test(title),
    site: toLine(preview.siteName),
    host,
    icon: parseImageUrl(archive?.originalIcon ?? preview.icon?.url),
    image: parseImageUrl(image?.url),
    isWide: width && height ? width > height * 1.25 : kind !== 'audio' && !preview.product,
    glyph: wall ? (wall === 'missing' ? 'link' : 'lock') : isFile(preview) ? 'file' : undefined,
    overlay: kind === 'video' || kind === 'audio' ? 'play' : undefined,
    duration: seconds ? formatDuration(seconds) : '',
    badge,
    byline,
    facts: facts.filter(Boolean),
    isSensitive: preview.sensitive === true,
    revealLabel: locale.words.sensitive,
    tint: parseColor(preview.themeColor),
    imageColor: parseColor(image?.colors?.[0]),
    iconColor: archive?.originalIcon ? undefined : parseColor(preview.icon?.colors?.[0]),
    isOpaque: image?.mime === 'image/jpeg',
    isPdf: preview.mime === 'application/pdf',
  }
}

/** Returns the card's CSS variables as name and value pairs. The value is empty if the colour is unknown. */
export const cssVariablesOf = ({ tint = '', imageColor = '', iconColor = '' }: CardContent): [string, string][] => [
  ['--descry-tint', tint],
  ['--descry-image', imageColor],
  ['--descry-icon', iconColor],
]
