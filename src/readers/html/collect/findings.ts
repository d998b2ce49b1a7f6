import type { JsonLdBlock } from '../metadata/json-ld.ts'
import type { ItemProperty } from '../metadata/microdata.ts'
import type { Slice } from '../scan/source.ts'
import type { ImageTag } from './image-tag.ts'
import type { Region, TextLine } from './outline.ts'

export interface MetaTag {
  /** The tag's `name`, `property` or `http-equiv`, in lower case. */
  key: string
  content: string
  inNoscript: boolean
}

export interface LinkTag {
  rels: string[]
  href: string
  type?: string
  sizes?: string
  title?: string
}

/** A `<video>` or an `<audio>`. */
export interface PlayerTag {
  tag: 'video' | 'audio'
  sources: { src: string; type?: string }[]
  poster?: string
  width?: string
  height?: string
  /** Whether it is a background video or a notification sound, judging by its lack of controls. */
  isDecoration: boolean
  region: Region
}

export interface FrameTag {
  src: Slice
  width?: string
  height?: string
  region: Region
}

/** A `<form>`, an `<input>` or a `<textarea>`. */
export class FormTag {
  readonly kind: 'form' | 'hidden' | 'field'
  /** A form's `action`, or a field's `name`. */
  readonly name: Slice | undefined

  constructor(kind: FormTag['kind'], name: Slice | undefined) {
    this.kind = kind
    this.name = name
  }
}

export interface FragmentTarget {
  tag: string
  /** The number of bytes of visible text before the element. */
  offset: number
  /** The index in `images` of the first image at or after the element. */
  firstImage: number
}

/** The evidence from one pass over a page. Each list is in document order. */
export interface PageFindings {
  titles: string[]
  metas: MetaTag[]
  links: LinkTag[]
  jsonLd: JsonLdBlock[]
  itemProperties: ItemProperty[]
  images: ImageTag[]
  players: PlayerTag[]
  frames: FrameTag[]
  /** The inline code or the URL of each script and frame. */
  scripts: Slice[]
  /** The first forms and their fields. Only the detection of bot checks reads them, and those have few. */
  formTags: FormTag[]
  regions: Region[]
  lines: TextLine[]
  lang?: string
  base?: string
  hasPasswordField: boolean
  isAmp: boolean
  /** The element that the link's fragment names. */
  target?: FragmentTarget
  /** The length of the visible text, in bytes. */
  textLength: number
}

/** The most entries that are kept of each kind. Every limit is far above what real pages have. */
export const LIMITS = {
  titles: 20,
  metas: 5000,
  links: 2000,
  jsonLd: 500,
  /** The total size of all JSON-LD blocks. */
  jsonLdBytes: 1024 * 1024,
  itemProperties: 10_000,
  images: 5000,
  players: 200,
  frames: 2000,
  scripts: 2000,
  /** This limit applies separately to regions and to text runs. */
  outline: 100_000,
  depth: 512,
} as const
