// A preview may be stored or hand-made, so nothing in it is trusted to have its type.

import { displayableImage } from '../../model/displayable.ts'
import type { Preview, Wall } from '../../model/preview.ts'
import { formatDuration, formatSize } from '../../text/amounts.ts'
import { formatFact } from '../../text/facts.ts'
import type { Glyph } from './glyphs.ts'

export type AnyPreview = Preview<unknown>

/** What a card shows. Its addresses and its colours are checked; its text is not yet escaped. */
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
  /** Stands for a link that has no picture, where its kind says something. */
  glyph?: Glyph
  /** Lies over the picture, to say that there is something to play or to unfold. */
  overlay?: 'play' | 'unfold'
  duration: string
  /** The one fact that stands out: a price, a file's type, a capture date. */
  badge: string
  facts: string[]
  /** The picture is blurred until the reader asks for it. */
  isSensitive: boolean
  tint?: string
  /** Shows in the picture's place until that has loaded. */
  imageColor?: string
  iconColor?: string
  /** Nothing shows through the image, so it needs no ground of its own. */
  isOpaque: boolean
  /** The top of a document's first page says more than its middle. */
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

/** No card has room for more. */
const toLine = (value: unknown): string =>
  typeof value === 'string'
    ? value
        .slice(0, 400)
        .replace(/[\s\p{Cc}\p{Cs}\u202d\u202e]+/gu, ' ')
        .trim()
    : ''

export const toNonNegative = (value: unknown): number => (Number.isFinite(value) ? Math.max(0, value as number) : 0)

/** An http(s) address without its password, or nothing. */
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

/** The day as the publisher wrote it, in no other time zone. */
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

/** The first few. One that the byline has, or that nobody reads, is left to programs. */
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

/** `hostOf` writes a host for people to read. */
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

/** The card's own CSS variables. One that it has no colour for is empty. */
export const cssVariablesOf = ({ tint = '', imageColor = '', iconColor = '' }: CardContent): [string, string][] => [
  ['--descry-tint', tint],
  ['--descry-image', imageColor],
  ['--descry-icon', iconColor],
]
