import type { Preview } from '../../../src/model/preview.ts'
import type { RawPage } from '../../../src/model/raw.ts'

/** Something that a page's publisher should change. */
export interface Advice {
  /** An error breaks the card in most apps. Other advice would only improve it. */
  isError: boolean
  heading: string
  remedy: string
  /** The markup that fixes the problem. */
  tag?: string
}

/** The preview of an HTML page, with its unfiltered tags. */
export type PagePreview = Preview & { raw: RawPage }

const MAX_QUOTED_LENGTH = 120
export const PLACEHOLDER_IMAGE = 'https://…/card.jpg'

export const error = (heading: string, remedy: string, tag?: string): Advice => ({
  isError: true,
  heading,
  remedy,
  tag,
})
export const hint = (heading: string, remedy: string, tag?: string): Advice => ({
  isError: false,
  heading,
  remedy,
  tag,
})

export function metaTag(name: string, content: string | number): string {
  const escaped = String(content).replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;')
  return `<meta ${name.startsWith('og:') ? 'property' : 'name'}="${name}" content="${escaped}">`
}

export const tagValue = ({ meta }: RawPage, name: string): string | undefined =>
  [meta[name]].flat()[0]?.trim() || undefined

/** Shortens a text so that it ends with a whole sentence, or failing that with a whole word. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text
  const segments = (granularity: 'sentence' | 'word'): Intl.Segments =>
    new Intl.Segmenter(undefined, { granularity }).segment(text)
  const sentenceEnd = segments('sentence').containing(limit)?.index ?? 0
  const end = sentenceEnd > limit / 2 ? sentenceEnd : segments('word').containing(limit)?.index || limit
  return text.slice(0, end).replace(/[\s,;:(–—-]+$/, '')
}

export const quote = (text: string): string =>
  `“${text.length > MAX_QUOTED_LENGTH ? `${shorten(text, MAX_QUOTED_LENGTH)}…` : text}”`
