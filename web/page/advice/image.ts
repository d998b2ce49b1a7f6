import type { ImageMeasurement } from '../../shared/measure-image.ts'
import { SAMPLE_IMAGES_URL } from '../samples.ts'
import { type Advice, error, hint, metaTag, type PagePreview, PLACEHOLDER_IMAGE, quote, tagValue } from './advice.ts'
import { rejectedTags } from './rejected.ts'

const MIN_SIDE = 200
const MIN_LARGE_WIDTH = 600
const IMAGE_TAGS = ['og:image', 'og:image:url', 'og:image:secure_url', 'twitter:image']
const TWITTER_CARDS = ['summary', 'summary_large_image', 'app', 'player']
/** Apps and browsers cache an image by its address, so they would not see a new file under the old one. */
const REPLACE = 'Use one of 1200 × 630, at a new address.'

function* checkImageTags(preview: PagePreview): Generator<Advice> {
  const { image, sources, raw } = preview
  const suggestion = image && !image.url.startsWith('data:') ? image.url : PLACEHOLDER_IMAGE
  const tag = metaTag('og:image', suggestion)
  const broken = rejectedTags(preview, 'image', suggestion)
  for (const name of IMAGE_TAGS.filter((each) => /^data:/i.test(tagValue(raw, each) ?? ''))) {
    const remedy = 'Apps download the image from its address. Put the file on your site, and link to it.'
    broken.push(error(`${name} is a data: URL`, remedy, metaTag(name, suggestion)))
  }
  yield* broken

  const source = sources?.image?.source
  const hasOgImage = tagValue(raw, 'og:image') ?? tagValue(raw, 'og:image:url')
  if (!hasOgImage && image) yield hint('No og:image', `This one came from ${source}, where many apps do not look.`, tag)
  else if (broken.length > 0) return
  else if (!image) yield error('No image', 'Add an image of about 1200 × 630 pixels.', tag)
  else if (/^(?:img$|twitter:|json-ld:|microdata:|link:)/.test(source ?? '')) {
    const remedy = `It is an SVG or looks like the whole site’s image, so this card uses the one from ${source}. Other apps will not.`
    yield hint('og:image was passed over', remedy, tag)
  }
}

function* checkStatedSize({ image, sources }: PagePreview, width: number, height: number): Generator<Advice> {
  const isWrong = (image?.width ?? width) !== width || (image?.height ?? height) !== height
  if (!isWrong || sources?.image?.source !== 'og:image') return
  yield error(
    'The stated image size is wrong',
    `The tags say ${image?.width ?? '?'} × ${image?.height ?? '?'}, but the image is ${width} × ${height} pixels. Apps choose the layout from the tags.`,
    `${metaTag('og:image:width', width)}\n${metaTag('og:image:height', height)}`,
  )
}

function* checkTwitterCard({ raw }: PagePreview, width: number): Generator<Advice> {
  const card = tagValue(raw, 'twitter:card')
  const isLarge = width >= MIN_LARGE_WIDTH
  const tag = metaTag('twitter:card', isLarge || /large/i.test(card ?? '') ? 'summary_large_image' : 'summary')
  if (card && !TWITTER_CARDS.includes(card))
    yield error('twitter:card is not valid', `${quote(card)} is none of ${TWITTER_CARDS.join(', ')}.`, tag)
  else if (!card && isLarge)
    yield hint('No twitter:card', 'X and Discord show a large picture only when asked to.', tag)
}

export function* checkImage(preview: PagePreview, measure: ImageMeasurement): Generator<Advice> {
  const { image } = preview
  yield* checkImageTags(preview)
  yield* checkTwitterCard(preview, image?.width ?? 0)
  if (!image) return

  if (measure === 'broken')
    yield error('The image does not load', 'Check its address, and that other sites may show it.')
  const isSvg = image.mime === 'image/svg+xml' || /\.svg(?:[?#]|$)/i.test(image.url)
  if (isSvg && !image.url.startsWith(SAMPLE_IMAGES_URL))
    yield error('The image is an SVG', 'Most chat apps show only JPEG, PNG, WebP and GIF.')
  const measured = typeof measure === 'object' && !isSvg ? measure : undefined
  if (measured) yield* checkStatedSize(preview, measured.width, measured.height)

  const { width, height } = measured ?? image
  if (!width || !height) return
  const size = `It is ${width} × ${height} pixels`
  if (Math.min(width, height) < MIN_SIDE)
    yield error('The image is too small', `${size}, and some apps drop one under ${MIN_SIDE} × ${MIN_SIDE}. ${REPLACE}`)
  else if (width < MIN_LARGE_WIDTH)
    yield hint('The image is too small for a large card', `${size}, so it shows as a thumbnail. ${REPLACE}`)
}
