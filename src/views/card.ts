import { DescryError } from '../model/errors.ts'
import { displayHost } from '../text/links/display-host.ts'
import { type AnyPreview, type CardContent, cardContent, cssVariablesOf } from './card/content.ts'
import { excerptMarkup } from './card/excerpt.ts'
import { suitsLargeLayout } from './card/layout.ts'
import { CardLocale, parseLocale } from './card/locale.ts'
import { cardMarkup } from './card/markup.ts'
import { CARD_STYLE, CARD_WIDTH, EXCERPT_STYLE, expandCss, IMAGE_ASPECT_RATIO, TEXT_HEIGHT } from './card/style.ts'
import { TRANSLATIONS } from './card/translations.ts'

export const THEMES = ['auto', 'light', 'dark'] as const
export const LAYOUTS = ['compact', 'large'] as const

/** The options of `toCard`. */
export interface CardOptions {
  /** The colour scheme. The default, `auto`, follows the viewer's system setting. */
  theme?: (typeof THEMES)[number]
  /**
   * `large` puts the image above the text, and `compact` puts it beside the text. By default, a card is `large` if its
   * image is wide and at least 400 pixels across. A post or a snippet is shown in full unless the layout is `compact`.
   */
  layout?: (typeof LAYOUTS)[number]
  /** The maximum width in pixels. A card is never wider than 560 pixels. */
  maxWidth?: number
  /** The maximum height in pixels. To fit, a card first crops its image, then turns compact, and then drops lines. */
  maxHeight?: number
  /** The language of the card's own words, dates and numbers, such as `de` or `pt-BR`. The default is English. */
  locale?: string
  /** `false` leaves out the card's `<style>`. The page must then include `cardStyles` once. */
  styles?: boolean
}

/** No card shows these fields, and the types that are generated from the OpenAPI document describe them only loosely. */
type UnusedField = 'oembed' | 'raw' | 'sources'

type CardInput = Omit<AnyPreview, UnusedField> & { [Name in UnusedField]?: unknown }

export interface SizedCard {
  html: string
  /** The card's maximum width and height, in pixels. The height of a post or a snippet has no limit by default. */
  width: number
  height: number
}

const MIN_IMAGE_HEIGHT = 96
/** In less height than this, a post or a snippet is shown as an ordinary card. */
const MIN_EXCERPT_HEIGHT = 320
const MIN_WIDTH_FOR_IMAGE = 240
/**
 * A slim card is used when a compact one does not fit. It shows the site and one line of the title, or only that line.
 */
const SLIM_HEIGHT = 60
const SLIM_STYLE = expandCss(`
$card$slim $body{padding:0 12px;gap:0}
$card$slim $text{flex:none}
$card$slim $text $title{-webkit-line-clamp:1}
$card$slim :is($text $description,$facts,$duration){display:none}
$card$slim $media{width:min(84px,30%);font-size:24px}
$card$slim $play{width:32px;height:32px}
$card$line :is($site,$media),$card$narrow $media{display:none}`)

/** A compact card with an image keeps its full height. Without an image, it is only as tall as its text. */
const STATIC_CARD_STYLE = expandCss(`
$card$light{color-scheme:light}
$card$dark{color-scheme:dark}
$card:not($large,$slim) $media:has(img){min-height:${TEXT_HEIGHT - 2}px}`)

/**
 * The CSS of every card. Include it once in a page whose cards are rendered with `styles: false`.
 *
 * @example
 * const html = `<style>${cardStyles}</style>${previews.map((each) => toCard(each, { styles: false })).join('')}`
 */
export const cardStyles: string = CARD_STYLE + STATIC_CARD_STYLE + SLIM_STYLE + EXCERPT_STYLE

const invalidOption = (message: string): DescryError => new DescryError('invalid_option', message)

export function validateCardOptions(options: CardOptions | undefined): CardOptions {
  const { theme, layout, maxWidth, maxHeight, locale, styles, ...others } = options ?? {}
  const [unknownOption] = Object.keys(others)
  if (unknownOption)
    throw invalidOption(
      `toCard has no option "${unknownOption}". It takes theme, layout, maxWidth, maxHeight, locale and styles.`,
    )
  if (theme !== undefined && !THEMES.includes(theme))
    throw invalidOption('The option "theme" must be "light", "dark" or "auto".')
  if (layout !== undefined && !LAYOUTS.includes(layout))
    throw invalidOption('The option "layout" must be "compact" or "large".')
  for (const [name, pixels] of Object.entries({ maxWidth, maxHeight }))
    if (pixels !== undefined && !(Number.isInteger(pixels) && pixels > 0))
      throw invalidOption(`The option "${name}" must be a whole number of pixels, at least 1.`)
  if (locale !== undefined && !parseLocale(locale))
    throw invalidOption('The option "locale" must be a language tag, such as "de" or "pt-BR".')
  if (styles !== undefined && typeof styles !== 'boolean')
    throw invalidOption('The option "styles" must be true or false.')
  return { theme, layout, maxWidth, maxHeight, locale, styles }
}

function chooseShape(
  { image }: CardContent,
  wantsLarge: boolean,
  width: number,
  maxHeight: number,
): [string[], number] {
  if (wantsLarge && image && maxHeight >= TEXT_HEIGHT + MIN_IMAGE_HEIGHT)
    return [['large'], Math.min(maxHeight, TEXT_HEIGHT + Math.ceil(width / IMAGE_ASPECT_RATIO))]
  const narrow = width < MIN_WIDTH_FOR_IMAGE ? ['narrow'] : []
  if (maxHeight >= TEXT_HEIGHT) return [narrow, TEXT_HEIGHT]
  return maxHeight >= SLIM_HEIGHT ? [['slim', ...narrow], SLIM_HEIGHT] : [['slim', 'line'], Math.min(maxHeight, 40)]
}

/** Renders a card and returns it with its size, which an oEmbed response must state. */
export function sizedCard(preview: AnyPreview, options?: CardOptions): SizedCard {
  if (typeof preview?.title !== 'string')
    throw invalidOption('toCard takes a preview. Pass it the result of "await preview(link)".')
  const {
    theme = 'auto',
    layout,
    maxWidth = CARD_WIDTH,
    maxHeight = Number.POSITIVE_INFINITY,
    locale: tag,
    styles = true,
  } = validateCardOptions(options)
  const locale = tag === undefined ? undefined : parseLocale(tag)
  const content = cardContent(preview, displayHost, new CardLocale(locale, TRANSLATIONS))
  const width = Math.min(maxWidth, CARD_WIDTH)
  const excerpt = layout !== 'compact' && maxHeight >= MIN_EXCERPT_HEIGHT ? excerptMarkup(preview, content) : undefined
  const [shape, height] = excerpt
    ? [['excerpt'], maxHeight]
    : chooseShape(content, layout ? layout === 'large' : suitsLargeLayout(preview), width, maxHeight)
  const isLarge = shape.includes('large')
  const classes = ['card', theme, ...shape].map((name) => `descry-${name}`).join(' ')
  const language = `dir="${content.isRightToLeft ? 'rtl' : 'ltr'}"${locale ? ` lang="${locale}"` : ''}`
  const limit = Number.isFinite(height) ? `;${shape.includes('slim') ? '' : 'max-'}height:${height}px` : ''
  const colors = cssVariablesOf(content).map(([name, value]) => value && `;${name}:${value}`)
  const shapeStyle = excerpt ? EXCERPT_STYLE : shape.length > 0 && !isLarge ? SLIM_STYLE : ''
  const style = styles ? `<style>${CARD_STYLE}${STATIC_CARD_STYLE}${shapeStyle}</style>` : ''
  const inside = excerpt ?? cardMarkup(content, isLarge)
  return {
    html: `<div class="${classes}" ${language} style="width:${width}px${limit}${colors.join('')}">${style}${inside}</div>`,
    width,
    height,
  }
}

/**
 * Renders a preview as an HTML card. The result is one element that includes its own styles and has no script. All text
 * is escaped, so it is safe to insert into a page.
 *
 * @example
 * const html = toCard(await preview('example.com/post'), { theme: 'dark', layout: 'large' })
 */
export function toCard(preview: CardInput, options?: CardOptions): string {
  return sizedCard(preview as AnyPreview, options).html
}
