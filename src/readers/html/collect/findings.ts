import type { JsonLdBlock } from '../metadata/json-ld.ts'
import type { ItemProperty } from '../metadata/microdata.ts'
import type { Slice } from '../scan/source.ts'
import type { ImageTag } from './image-tag.ts'
import type { Region, TextLine } from './outline.ts'

export interface MetaTag {
  /** Its `name`, `property` or `http-equiv`, in lower case. */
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
  /** It has no controls, and plays as a backdrop or a notification's sound does. */
  isDecoration: boolean
  region: Region
}

export interface FrameTag {
  src: Slice
  width?: string
  height?: string
  region: Region
}

export interface FragmentTarget {
  tag: string
  /** Bytes of visible text before it. */
  offset: number
  /** The place in `images` of the first one that does not stand before it. */
  firstImage: number
}

/** What one pass over a page gathers, in the page's order. */
export interface PageFindings {
  titles: string[]
  metas: MetaTag[]
  links: LinkTag[]
  jsonLd: JsonLdBlock[]
  itemProperties: ItemProperty[]
  images: ImageTag[]
  players: PlayerTag[]
  frames: FrameTag[]
  /** The source or the address of each script and frame. */
  scripts: Slice[]
  regions: Region[]
  lines: TextLine[]
  lang?: string
  base?: string
  hasPasswordField: boolean
  isAmp: boolean
  /** The element that the link's fragment names. */
  target?: FragmentTarget
  /** Bytes of visible text. */
  textLength: number
}

/** How many of each are kept. All are far above what real pages have. */
export const LIMITS = {
  titles: 20,
  metas: 5000,
  links: 2000,
  jsonLd: 500,
  /** Bytes, of all blocks together. */
  jsonLdBytes: 1024 * 1024,
  itemProperties: 10_000,
  images: 5000,
  players: 200,
  frames: 2000,
  scripts: 2000,
  /** Of regions, and of runs of text. */
  outline: 100_000,
  depth: 512,
} as const
