import { Attribute, hashOf } from '../scan/names.ts'
import type { Slice } from '../scan/source.ts'
import type { Tag } from '../scan/tag.ts'
import { SRC_ATTRIBUTES, SRCSET_ATTRIBUTES } from './attributes.ts'
import { FormTag, type FrameTag, type LinkTag, type MetaTag, type PlayerTag } from './findings.ts'
import type { Region } from './outline.ts'

const DATES = 'datetime content data-timestamp data-datetime data-date data-time title data-tippy-content'
  .split(' ')
  .map(hashOf)
const ONLY_FOR_LOADING = ['stylesheet', 'preload', 'prefetch', 'preconnect']
const NOT_TYPED_IN = ['submit', 'button', 'image', 'checkbox', 'search']

export function readMeta(tag: Tag, inNoscript: boolean): MetaTag[] {
  const name = (tag.text(Attribute.name) ?? tag.text(Attribute.httpEquiv))?.toLowerCase()
  const property = tag.text(Attribute.property)?.toLowerCase()
  const content = (name ?? property) && (tag.textWithQuotes(Attribute.content) ?? tag.text(Attribute.value))
  if (!content) return []
  // `property` is a space-separated list, but a space in `name` is part of the name.
  const keys = property && property !== name ? property.split(' ', 4) : []
  if (name && !keys.includes(name)) keys.push(name)
  return keys.map((key) => ({ key, content, inNoscript }))
}

export function readLink(tag: Tag): LinkTag | undefined {
  if (ONLY_FOR_LOADING.some((word) => tag.contains(Attribute.rel, word))) return undefined
  const rel = tag.text(Attribute.rel)?.toLowerCase()
  const href = rel && tag.text(Attribute.href)
  if (!rel || !href) return undefined
  const type = tag.text(Attribute.type)?.toLowerCase()
  return { rels: rel.split(/\s+/), href, type, sizes: tag.text(Attribute.sizes), title: tag.text(Attribute.title) }
}

export const srcsetOf = (tag: Tag): Slice | undefined => tag.firstOf(SRCSET_ATTRIBUTES)

export const datetimeOf = (tag: Tag): Slice | undefined => tag.firstOf(DATES)

export function readPlayer(tag: Tag, name: PlayerTag['tag'], region: Region): PlayerTag {
  return {
    tag: name,
    sources: readPlayerSource(tag),
    poster: tag.text(Attribute.poster),
    width: tag.text(Attribute.width),
    height: tag.text(Attribute.height),
    isDecoration: !tag.has(Attribute.controls) && (name === 'audio' || tag.has(Attribute.autoplay)),
    region,
  }
}

export function readFrame(tag: Tag, region: Region): FrameTag | undefined {
  const src = tag.firstOf(SRC_ATTRIBUTES)
  return src && { src, width: tag.text(Attribute.width), height: tag.text(Attribute.height), region }
}

/** Reads a form or one of its fields. Buttons, check boxes and search boxes are left out. */
export function readFormTag(tag: Tag, element: string): FormTag | undefined {
  if (element === 'form') return new FormTag('form', tag.slice(Attribute.action))
  if (tag.contains(Attribute.type, 'hidden')) return new FormTag('hidden', tag.slice(Attribute.name))
  if (NOT_TYPED_IN.some((type) => tag.contains(Attribute.type, type))) return undefined
  return new FormTag('field', tag.slice(Attribute.name))
}

export function readPlayerSource(tag: Tag): PlayerTag['sources'] {
  const src = tag.firstOf(SRC_ATTRIBUTES)?.value
  return src ? [{ src, type: tag.text(Attribute.type) }] : []
}

/** Whether one of these fragment names refers to the element. */
export function isFragmentTarget(tag: Tag, element: string, names: readonly string[]): boolean {
  const own = [tag.text(Attribute.id), element === 'a' ? tag.text(Attribute.name) : undefined]
  return own.some((name) => name !== undefined && names.includes(name))
}
