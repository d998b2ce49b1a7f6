// A preview may come from storage or be built by hand, so this module checks the type of every value that it reads.

import { displayableImage } from '../../model/displayable.ts'
import type { Preview, Wall } from '../../model/preview.ts'
import { formatDuration, formatSize } from '../../text/amounts.ts'
import { formatFact } from '../../text/facts.ts'
import type { Glyph } from './glyphs.ts'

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
  facts: string[]
  /** The image is blurred until the viewer reveals it. */
  isSensitive: boolean
  tint?: string
  /** The placeholder colour that is shown until the image has loaded. */
  imageColor?: string
  iconColor?: string
  /** The image has no transparency, so the placeholder colour cannot show through it. */
  isOpaque: boolean
  /** A PDF's image is cropped from the top, because the top of the first page is the most informative part. */
  isPdf: boolean
}

const WALLS: Record<Wall, string> = {
  bot: 'This site does not allow previews.',
  consent: 'This site asks for consent first.',
  login: 'Sign in to see this page.',
  missing: 'This page does not exist.',
}
const COLOR = /^(?:#[\da-f]{3,8}|[a-z]{3,20}|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\([\d .,%/+deg-]{1,60}\))$/i
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec'

/** Converts a value to one line of text. It keeps 400 characters, which is more than any card can show. */
const toLine = (value: unknown): string =>
  typeof value === 'string'
    ? value
        .slice(0, 400)
        .replace(/[\s\p{Cc}\p{Cs}\u202d\u202e]+/gu, ' ')
        .trim()
    : ''

export const toNonNegative = (value: unknown): number => (Number.isFinite(value) ? Math.max(0, value as number) : 0)

/** Parses an http(s) URL and removes its credentials. Returns `undefined` for anything else. */
export function parseHttpUrl(value: unknown): URL | undefined {
  try {
    const url = new URL(value as string)
    url.username = url.password = ''
    return /^https?:/.test(url.protocol) ? url : undefined
  } catch {
    return undefined
  }
}

const parseImageUrl = (value: unknown): string | undefined =>
  typeof value === 'string' && /^(?:data:image\/|blob:)/i.test(value) ? value : parseHttpUrl(value)?.href

const parseColor = (value: unknown): string | undefined => COLOR.exec(toLine(value))?.[0]

/** Formats the day as the publisher wrote it, without converting between time zones. */
function formatDay(date: unknown): string {
  const [, year, month, day] = /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?/.exec(toLine(date)) ?? []
  return [Number(day), month && MONTHS.slice(+month * 3 - 3, +month * 3), year].filter(Boolean).join(' ')
}

function formatPrice(price: string, currency: string): string {
  try {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, maximumFractionDigits: 4 })
    if (/^\d+(?:\.\d+)?$/.test(price)) return format.format(+price)
  } catch {}
  return price && `${price} ${currency}`.trim()
}

/** Formats the first three facts. It skips any that repeat the byline or are only useful to programs. */
function formatFacts({ facts }: AnyPreview, byline: string): string[] {
  return (Array.isArray(facts) ? facts : [])
    .filter((fact) => fact && fact.value !== byline && !/^(?:doi|link|size)$/.test(fact.name))
    .slice(0, 3)
    .map(({ name, label, value }) =>
      formatFact({
        name,
        label: toLine(label),
        value: typeof value === 'number' ? value : name === 'starts' ? formatDay(value) : toLine(value),
      }),
    )
}

const isFile = ({ mime, kind }: AnyPreview): boolean => kind !== 'page' && /^(?!.*html)./.test(toLine(mime))

function factsOf(preview: AnyPreview): [badge: string, ...facts: string[]] {
  const { archive, product, authors, siteName, image, video, kind } = preview
  const by = Array.isArray(authors) ? authors.slice(0, 3).map(toLine) : []
  const byline = by.filter((name) => name && name !== siteName).join(', ')
  if (archive) return [`Archived ${formatDay(archive.capturedAt)}`, toLine(archive.name)]
  if (product) {
    const stock = toLine(product.availability).replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    return [
      formatPrice(toLine(product.price), toLine(product.currency)),
      stock,
      byline,
      ...formatFacts(preview, byline),
    ]
  }
  if (!isFile(preview)) return ['', byline, formatDay(preview.published), ...formatFacts(preview, byline)]
  const frame = kind === 'image' ? image : video
  const [pages, size, width, height] = [preview.pages, preview.size, frame?.width, frame?.height].map(toNonNegative)
  return [
    toLine(preview.ext).slice(0, 8).toUpperCase(),
    pages ? `${pages} page${pages > 1 ? 's' : ''}` : width && height ? `${width} × ${height}` : '',
    size ? formatSize(size) : '',
    byline,
  ]
}

/** Extracts the content of a card from a preview. `hostOf` formats the host name for display. */
export function cardContent(preview: AnyPreview, hostOf: (url: URL) => string): CardContent {
  const { archive, wall, kind, embed, video, audio } = preview
  const image = displayableImage(preview)
  const url = parseHttpUrl(preview.url)
  const shown = parseHttpUrl(archive?.originalUrl) ?? url
  const host = shown ? hostOf(shown) : ''
  const title = toLine(preview.title) || host
  const [width, height] = [toNonNegative(image?.width), toNonNegative(image?.height)]
  const seconds = toNonNegative(kind === 'video' ? video?.duration : kind === 'audio' && audio?.duration)
  const [badge, ...facts] = factsOf(preview)
  const isBlocked = wall && !embed && !preview.oembed && Object.hasOwn(WALLS, wall)
  return {
    href: url?.href,
    title,
    description: toLine(preview.description) || (isBlocked ? WALLS[wall] : ''),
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
    facts: facts.filter(Boolean),
    isSensitive: preview.sensitive === true,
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
