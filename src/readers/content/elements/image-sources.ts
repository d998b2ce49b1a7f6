import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { isElement, TreeElement } from '../tree/nodes.ts'

const LAZY_SOURCES = words('data-src data-lazy-src data-original data-lazy data-orig-src data-actualsrc').map(hashOf)
const LAZY_SETS = words('data-srcset data-lazy-srcset').map(hashOf)
const SOURCE_SET = hashOf('srcset')
const NOT_SOURCES = [Attribute.src, Attribute.alt, Attribute.title, Attribute.class, Attribute.id, Attribute.style]
const CANDIDATE = /[\s,]*(\S*[^\s,])(?:,+(?=\s|$)|\s+([\d.]*)[^,]*|$)/gy
const STAND_IN_WORD = '(?:blank|spacer|pixel|placeholder|transparent|trans|lazy|lazyload|loading|loader|spinner|1x1)'
/** Every word of the name must suggest a placeholder, so that `loading-the-lorries.png` is not one. */
const PLACEHOLDER = new RegExp(
  String.raw`^data:|(?:^|/)(?:(?:image|img|default|gr[ae]y|ajax)[_.-])?${STAND_IN_WORD}(?:[_.-]?(?:${STAND_IN_WORD}|load|image|img|white|gr[ae]y)|[_.x-]\d{1,4}){0,4}\.(?:gif|png|svg)(?:\?|$)`,
  'i',
)
const IMAGE_URL = /^(?:https?:)?\/\S+\.(?:jpe?g|png|gif|webp|avif)(?:\?\S*)?$/i
const FIGURE_CONTENT = /img|video|audio|iframe|youtube|table|pre|blockquote/
const MAX_SET_LENGTH = 8192

function largestIn(set: string | undefined): string | undefined {
  let [largest, largestSize]: [string | undefined, number] = [undefined, 0]
  for (const [, url, size] of set && set.length < MAX_SET_LENGTH ? set.matchAll(CANDIDATE) : []) {
    if ((Number(size) || 1) > largestSize) [largest, largestSize] = [url, Number(size) || 1]
  }
  return largest
}

/** Yields an image's possible URLs as written, best first. Until a script runs, `src` is often a placeholder. */
function* candidatesOf(image: TreeElement): Iterable<string | undefined> {
  for (const name of LAZY_SOURCES) yield image.attribute(name)
  for (const name of LAZY_SETS) yield largestIn(image.attribute(name))
  yield image.attribute(Attribute.src)
  yield largestIn(image.attribute(SOURCE_SET))
  for (const source of image.closest(({ name }) => name === 'picture', 2)?.nodes.slice(0, 20) ?? []) {
    if (isElement(source)) for (const name of [...LAZY_SETS, SOURCE_SET]) yield largestIn(source.attribute(name))
  }
  // Every lazy loader has its own attribute, so any value that is the URL of an image will do.
  yield image.otherAttributes(NOT_SOURCES).find((value) => IMAGE_URL.test(value))
}

/** Returns an image's real URL as written, or undefined if it has only a placeholder. */
export function sourceOf(image: TreeElement): string | undefined {
  for (const written of candidatesOf(image)) {
    if (
      written &&
      !PLACEHOLDER.test(written.length > 2000 ? written.slice(0, 5) : written) &&
      !/[{}]|^(?:true|false)$/.test(written)
    )
      return written
  }
  return undefined
}

/** Gives a figure the image that only a script would add, if an attribute in the figure already has its URL. */
export function restoreImage(figure: TreeElement): void {
  if (figure.find(({ name }) => FIGURE_CONTENT.test(name))) return
  const hasUrl = (element: TreeElement): boolean =>
    element.name !== 'a' && element.otherAttributes(NOT_SOURCES).some((value) => IMAGE_URL.test(value))
  const holder = hasUrl(figure) ? figure : figure.find(hasUrl, 4)
  if (!holder) return
  const image = new TreeElement({ name: 'img', isBlock: false }, holder.attributes, figure)
  image.attributesStart = holder.attributesStart
  image.attributesEnd = holder.attributesEnd
  figure.nodes = [image, ...figure.nodes]
}

/** Returns an image's file name without its extension and its size, which all the sizes of one picture share. */
export function stemOf(url: string): string {
  const path = url.slice(-300).replace(/%2F/gi, '/').toLowerCase()
  const name = path.slice(0, path.search(/\.(?:jpe?g|png|gif|webp|avif)|$/))
  return name.length === path.length
    ? path
    : name.slice(name.lastIndexOf('/') + 1).replace(/(?:[-_]\d+x\d+|@\dx|-scaled)$/, '')
}
