import type { ContentImage } from '../../../model/preview.ts'
import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute } from '../../html/scan/names.ts'
import { escapeInline } from '../markdown/escape.ts'
import { escapeUrl } from '../markdown/urls.ts'
import type { ElementWriter, Writer } from '../markdown/writer.ts'
import { isNamed, type TreeElement } from '../tree/nodes.ts'
import { readFormulaImage, writeFormula } from './formulas.ts'
import { sourceOf, stemOf } from './image-sources.ts'

const EMOJI =
  /^(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}|\u200d|\ufe0f)+$|^:[\w+-]+:$|^[:;8]-?[()DPp]$/u

/** A larger element is not one figure, and searching it for each caption would take quadratic time. */
const MAX_FIGURE_NODES = 50
const MAX_CAPTION_LENGTH = 400

export const isImage = ({ name }: TreeElement): boolean => name === 'img' || name === 'amp-img'

const isMedia = isNamed('img', 'video', 'iframe')

const altOf = (image: TreeElement): string => collapseWhitespace(image.attribute(Attribute.alt) ?? '')

/** Whether an image stands for text, as an emoji or a formula does. */
export const standsForText = (image: TreeElement): boolean =>
  EMOJI.test(altOf(image)) || readFormulaImage(image) !== undefined

/** Whether a `<noscript>` that follows an image has the real picture. The image is then a blurred or empty stand-in. */
function hasFallback(image: TreeElement): boolean {
  let around: TreeElement | undefined = image
  for (let steps = 0; around && around.name !== 'noscript' && steps < 3; steps++, around = around.parent) {
    const next = around.siblingElement(1)
    const noscript = next && isImage(next) && !sourceOf(next) ? next.siblingElement(1) : next
    const fallback = noscript?.name === 'noscript' && !noscript.isDropped ? noscript.find(isImage, 3) : undefined
    if (fallback) return !fallback.isDropped && sourceOf(fallback) !== undefined && altOf(fallback) === altOf(image)
    if (next) break
  }
  return false
}

/** Adds an image to the list and, unless the caller wants no images, to the Markdown. Returns whether it wrote it. */
export function addImage(image: ContentImage, href: string | undefined, writer: Writer): boolean {
  writer.images.push(image)
  const markdown = `![${escapeInline(image.alt ?? '')}](${escapeUrl(image.url)})`
  if (writer.options.hasImages) writer.paragraph.addMarkdown({ markdown, text: '' }, href)
  return writer.options.hasImages
}

export const writeImage: ElementWriter = (image, style, writer) => {
  const formula = readFormulaImage(image)
  if (formula) return writeFormula(formula, writer)
  const alt = altOf(image)
  if (EMOJI.test(alt)) return writer.paragraph.addText(alt, style)
  const url = hasFallback(image) ? undefined : writer.urls.absolute(sourceOf(image))
  if (!url) return
  // A picture is often repeated at once, in <noscript>, in a lightbox or for another screen width. A table repeats its
  // icons on purpose.
  const last = writer.isOneLine ? undefined : writer.images.at(-1)
  if (last && (last.url === url || (alt.length > 10 && last.alt === alt && stemOf(last.url) === stemOf(url)))) return
  addImage({ url, ...(alt && { alt }) }, writer.withinUrlBudget(style).href, writer)
}

/** Writes a caption in italics, and gives it to the images of its figure. */
export const writeCaption: ElementWriter = (caption, style, writer) => {
  writer.endParagraph()
  const written = writer.capture(() => writer.block(caption, { ...style, isItalic: true }))
  if (!written.markdown) return
  const figure = caption.closest((around) => around.name === 'figure' || around.find(isImage, 5) !== undefined, 3)
  const images = figure && figure.nodes.length <= MAX_FIGURE_NODES ? figure.findAll(isImage) : []
  // The element around a loose caption may be the whole article, so only the last image can be its subject.
  const isLoose = caption.isCaption && figure?.name !== 'figure'
  const urls = new Set(isLoose ? [] : images.map((image) => writer.urls.absolute(sourceOf(image))))
  const described = writer.images.slice(-Math.max(1, urls.size)).filter(({ url }) => isLoose || urls.has(url))
  for (const image of described) if (written.text) image.caption ??= collapseWhitespace(written.text)
  // The plain text has no images, so a caption would interrupt it without its subject. A long one is prose of its own.
  const hasSubject = described.length > 0 || (figure?.name === 'figure' && figure.find(isMedia) !== undefined)
  const isOnlyCaption = hasSubject && written.text.length < MAX_CAPTION_LENGTH
  writer.add(isOnlyCaption ? { markdown: written.markdown, text: '' } : written)
}
