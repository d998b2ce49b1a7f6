import { DescryError } from '../model/errors.ts'
import { displayHost } from '../text/links/display-host.ts'
import { type AnyPreview, type CardContent, cardContent, cssVariablesOf } from './card/content.ts'
import { suitsLargeLayout } from './card/layout.ts'
import { cardMarkup } from './card/markup.ts'
import { CARD_STYLE, CARD_WIDTH, expandCss, IMAGE_ASPECT_RATIO, TEXT_HEIGHT } from './card/style.ts'

export const THEMES = ['auto', 'light', 'dark'] as const
export const LAYOUTS = ['compact', 'large'] as const

export interface CardOptions {
  /** `auto`, the default, follows the reader's system. */
  theme?: (typeof THEMES)[number]
  /** `large` has the image on top. Left out, it is `large` for a wide image of some size. */
  layout?: (typeof LAYOUTS)[number]
  /** In pixels. To fit, a card crops its image, then turns compact, then drops lines. */
  maxWidth?: number
  maxHeight?: number
}

export interface SizedCard {
  html: string
  /** The most that it takes, in pixels. */
  width: number
  height: number
}

const MIN_IMAGE_HEIGHT = 96
const MIN_WIDTH_FOR_IMAGE = 240
/** For less room than a compact card needs: the site and one line of the title, or that line alone. */
const SLIM_HEIGHT = 60
const SLIM_STYLE = expandCss(`
$card$slim $body{padding:0 12px;gap:0}
$card$slim $text{flex:none}
$card$slim $text $title{-webkit-line-clamp:1}
$card$slim :is($text $description,$facts,$duration){display:none}
$card$slim $media{width:min(84px,30%);font-size:24px}
$card$slim $play{width:32px;height:32px}
$card$line :is($site,$media),$card$narrow $media{display:none}`)

/** With a picture, a compact card keeps its full height. Without one, it is as tall as its text. */
const STATIC_CARD_STYLE = expandCss(`
$card$light{color-scheme:light}
$card$dark{color-scheme:dark}
$card:not($large,$slim) $media:has(img){min-height:${TEXT_HEIGHT - 2}px}`)

const invalidOption = (message: string): DescryError => new DescryError('invalid_option', message)

function validateOptions(options: CardOptions | undefined): CardOptions {
  const { theme, layout, maxWidth, maxHeight, ...others } = options ?? {}
  const [unknownOption] = Object.keys(others)
  if (unknownOption)
    throw invalidOption(`toCard has no option "${unknownOption}". It takes theme, layout, maxWidth and maxHeight.`)
  if (theme !== undefined && !THEMES.includes(theme))
    throw invalidOption('The option "theme" must be "light", "dark" or "auto".')
  if (layout !== undefined && !LAYOUTS.includes(layout))
    throw invalidOption('The option "layout" must be "compact" or "large".')
  for (const [name, pixels] of Object.entries({ maxWidth, maxHeight }))
    if (pixels !== undefined && !(Number.isInteger(pixels) && pixels > 0))
      throw invalidOption(`The option "${name}" must be a whole number of pixels, from 1.`)
  return { theme, layout, maxWidth, maxHeight }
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

/** A card with its size, as oEmbed needs it. */
export function sizedCard(preview: AnyPreview, options?: CardOptions): SizedCard {
  if (typeof preview?.title !== 'string')
    throw invalidOption('toCard takes a preview. Pass it what "await preview(link)" gives.')
  const {
    theme = 'auto',
    layout,
    maxWidth = CARD_WIDTH,
    maxHeight = Number.POSITIVE_INFINITY,
  } = validateOptions(options)
  const content = cardContent(preview, displayHost)
  const width = Math.min(maxWidth, CARD_WIDTH)
  const [shape, height] = chooseShape(
    content,
    layout ? layout === 'large' : suitsLargeLayout(preview),
    width,
    maxHeight,
  )
  const isLarge = shape.includes('large')
  const classes = ['card', theme, ...shape].map((name) => `descry-${name}`).join(' ')
  const dir = content.isRightToLeft ? 'rtl' : 'ltr'
  const box = `width:${width}px;${shape.includes('slim') ? '' : 'max-'}height:${height}px`
  const colors = cssVariablesOf(content).map(([name, value]) => value && `;${name}:${value}`)
  const style = CARD_STYLE + STATIC_CARD_STYLE + (shape.length > 0 && !isLarge ? SLIM_STYLE : '')
  const inside = cardMarkup(content, isLarge)
  return {
    html: `<div class="${classes}" dir="${dir}" style="${box}${colors.join('')}"><style>${style}</style>${inside}</div>`,
    width,
    height,
  }
}

/**
 * A preview as a card: one element of HTML that carries its own styles and has no script. It is safe to insert.
 *
 * @example
 * const html = toCard(await preview('example.com/post'), { theme: 'dark', layout: 'large' })
 */
export function toCard(preview: AnyPreview, options?: CardOptions): string {
  return sizedCard(preview, options).html
}
