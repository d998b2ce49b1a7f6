import type { Preview, Wall } from '../../src/model/preview.ts'
import type { RawPage } from '../../src/model/raw.ts'
import { webUrl } from '../../src/text/links/parse.ts'
import type { ImageMeasurement } from '../shared/measure-image.ts'

/** Something that a page's publisher should change. */
export interface Advice {
  /** An error breaks the card in most apps. Other advice would only improve it. */
  isError: boolean
  heading: string
  remedy: string
  /** The markup that fixes the problem. */
  tag?: string
}

const MIN_SIDE = 200
const MIN_LARGE_WIDTH = 600
const MAX_TITLE_LENGTH = 70
const URL_TAGS = ['og:image', 'og:image:url', 'og:image:secure_url', 'twitter:image', 'og:url', 'og:video', 'og:audio']

const WALLS: Record<Wall, [heading: string, remedy: string]> = {
  bot: ['A bot check hides the page', 'Let link-preview agents through, or serve the Open Graph tags with the check.'],
  consent: ['A consent form hides the page', 'Serve the page itself, with the form laid over it.'],
  login: ['A login hides the page', 'Serve a public title and image to readers who are not signed in.'],
  missing: ['A missing page has status 200', 'Return status 404 for a page that does not exist.'],
}

const error = (heading: string, remedy: string, tag?: string): Advice => ({ isError: true, heading, remedy, tag })
const hint = (heading: string, remedy: string, tag?: string): Advice => ({ isError: false, heading, remedy, tag })

const metaTag = (name: string, content: string): string =>
  `<meta property="${name}" content="${content.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}">`

const tagValue = ({ meta }: RawPage, name: string): string | undefined => [meta[name]].flat()[0]?.trim() || undefined

function* checkImage(
  { image, sources }: Preview,
  raw: RawPage,
  measure: ImageMeasurement,
  isSample: boolean,
): Generator<Advice> {
  if (!image) {
    yield error('No image', 'Add an image of about 1200 × 630 pixels.', metaTag('og:image', 'https://…/card.jpg'))
    return
  }
  if (!tagValue(raw, 'og:image') && !tagValue(raw, 'og:image:url')) {
    const remedy = `This one came from ${sources?.image?.source}, where many apps do not look.`
    yield hint('No og:image', remedy, metaTag('og:image', image.url.startsWith('data:') ? 'https://…' : image.url))
  }
  if (measure === 'broken')
    yield error('The image does not load', 'Check its address, and that other sites may show it.')
  const isSvg = image.mime === 'image/svg+xml' || /\.svg(?:[?#]|$)/i.test(image.url)
  if (isSvg && !isSample) yield error('The image is an SVG', 'Most chat apps show only JPEG, PNG, WebP and GIF.')
  const { width, height } = typeof measure === 'object' && !isSvg ? measure : image
  if (!width || !height) return
  const size = `It is ${width} × ${height} pixels`
  if (Math.min(width, height) < MIN_SIDE)
    yield error(
      'The image is too small',
      `${size}, and some apps drop one under ${MIN_SIDE} × ${MIN_SIDE}. Aim for 1200 × 630.`,
    )
  else if (width < MIN_LARGE_WIDTH)
    yield hint('The image is too small for a large card', `${size}, so it shows as a thumbnail. Aim for 1200 × 630.`)
}

function* checkTitle({ title, sources }: Preview, raw: RawPage): Generator<Advice> {
  const declared = tagValue(raw, 'og:title')
  const length = [...(declared ?? title)].length
  if (sources?.title?.source === 'url')
    yield error('No title', 'This one was made from the address.', metaTag('og:title', '…'))
  else if (!declared) yield hint('No og:title', 'Other apps will use the whole <title>.', metaTag('og:title', title))
  if (/(?:\.\.\.|…)$/.test(declared ?? title))
    yield error('The title is cut', 'The page itself ends it with an ellipsis. Use a shorter title that is complete.')
  else if (length > MAX_TITLE_LENGTH)
    yield hint(
      'The title will be cut',
      `It has ${length} characters, and many cards stop at about ${MAX_TITLE_LENGTH}.`,
    )
}

function* checkDescription({ description, sources }: Preview): Generator<Advice> {
  const tag = metaTag('og:description', description?.slice(0, 200) ?? '…')
  if (!description) yield hint('No description', 'Sum the page up in a sentence or two.', tag)
  else if (sources?.description?.source === 'paragraph')
    yield hint('No usable description tag', 'This one is the first paragraph. Other apps will not look there.', tag)
}

function* checkUrls({ url }: Preview, raw: RawPage): Generator<Advice> {
  for (const name of URL_TAGS) {
    const value = tagValue(raw, name)
    if (!value || /^[a-z][a-z\d+.-]*:/i.test(value)) continue
    const absolute = webUrl(value, raw.base ?? url)?.href ?? 'https://…'
    const remedy = `Many apps cannot follow “${value.slice(0, 200)}”. Use an absolute URL.`
    yield error(`${name} is a relative URL`, remedy, metaTag(name, absolute))
  }
}

/** Returns the advice for a preview, errors first. A file has no tags to fix, so it gets no advice. */
export function adviceFor(preview: Preview, measure: ImageMeasurement, isSample: boolean): Advice[] {
  const { raw, wall, image } = preview
  if (wall) return [error(...WALLS[wall])]
  if (!raw) return []
  const all = [
    ...checkImage(preview, raw, measure, isSample),
    ...checkTitle(preview, raw),
    ...checkDescription(preview),
    ...checkUrls(preview, raw),
  ]
  if ((image?.width ?? 0) >= MIN_LARGE_WIDTH && !tagValue(raw, 'twitter:card')) {
    const tag = '<meta name="twitter:card" content="summary_large_image">'
    all.push(hint('No twitter:card', 'X and Discord show a large picture only when asked to.', tag))
  }
  return all.sort((a, b) => Number(b.isError) - Number(a.isError))
}
