import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../scan/names.ts'
import type { PageSource, Slice } from '../scan/source.ts'
import { readTagAt, type Tag } from '../scan/tag.ts'
import { rolesInAttributes, SRC_ATTRIBUTES, SRCSET_ATTRIBUTES } from './attributes.ts'
import type { Outline, Region } from './outline.ts'

const ORIGINALS = words('data-old-hires data-zoom-image data-large_image').map(hashOf)
const [PRIORITY, LOADING] = words('fetchpriority loading').map(hashOf) as [number, number]
const PLACEHOLDER = /^data:|(?:place-?holder|palceholder|lazy|blank|spacer|transparent|pixel)[\w-]*\.(?:gif|png|svg)$/i
const IMAGE_URL = /^(?:https?:)?\/\S+\.(?:jpe?g|png|webp|avif)(?:\?\S*)?$/i
const CANDIDATE_LIST = /^(?:https?:)?\/\S+ \d+w\b/
const MAX_URL_BYTES = 4096

/**
 * An `<img>`. A page has many images and a preview needs one, so only the tag's position is stored. Its attributes are
 * parsed on first use.
 */
export class ImageTag {
  readonly region: Region
  readonly offset: number
  readonly #source: PageSource
  readonly #start: number
  readonly #pictureSrcset: Slice | undefined
  #read: Tag | undefined

  constructor({ source, start }: Tag, outline: Outline, pictureSrcset: Slice | undefined) {
    this.region = outline.current
    this.offset = outline.length
    this.#source = source
    this.#start = start
    this.#pictureSrcset = pictureSrcset
  }

  /** The image's URL. A lazy-loading attribute is preferred to `src`. */
  get src(): Slice | undefined {
    const known = this.#tag.firstOf(SRC_ATTRIBUTES)
    const isReal = known && known.length < MAX_URL_BYTES && !PLACEHOLDER.test(known.ascii)
    return isReal ? known : (this.#findValueMatching(IMAGE_URL) ?? known)
  }

  get srcset(): Slice | undefined {
    // A <picture>'s first source is often the crop for phones.
    const hasOwn =
      this.#pictureSrcset && IMAGE_URL.test(this.src?.ascii ?? '') && !/\dw\b/.test(this.#pictureSrcset.ascii)
    return (
      this.#tag.firstOf(SRCSET_ATTRIBUTES) ??
      (hasOwn ? undefined : this.#pictureSrcset) ??
      this.#findValueMatching(CANDIDATE_LIST)
    )
  }

  /** The full-size image that a shop shows on zooming. */
  get original(): Slice | undefined {
    return this.#tag.firstOf(ORIGINALS)
  }

  get alt(): Slice | undefined {
    return this.#tag.slice(Attribute.alt)
  }

  get width(): Slice | undefined {
    return this.#tag.slice(Attribute.width)
  }

  get height(): Slice | undefined {
    return this.#tag.slice(Attribute.height)
  }

  /** The roles that the image's own attributes suggest. */
  get roles(): number {
    return rolesInAttributes(this.#tag)
  }

  /** Whether the page asks the browser to load this image early. */
  get isHighPriority(): boolean {
    return this.#tag.contains(PRIORITY, 'high') || this.#tag.contains(LOADING, 'eager')
  }

  get #tag(): Tag {
    this.#read ??= readTagAt(this.#source, this.#start)
    return this.#read
  }

  /** Finds an attribute by its value, because every lazy-loading library uses a different name. */
  #findValueMatching(shape: RegExp): Slice | undefined {
    return this.#tag.names
      .map((name) => this.#tag.slice(name))
      .find(
        (value) => value && value.length < MAX_URL_BYTES && shape.test(value.ascii) && !PLACEHOLDER.test(value.ascii),
      )
  }
}
