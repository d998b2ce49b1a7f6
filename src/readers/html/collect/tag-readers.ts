import { Attribute, hashOf, hashOfBytes, NameTable } from '../scan/names.ts'
import type { Slice } from '../scan/source.ts'
import type { Tag } from '../scan/tag.ts'
import type { ImageTag, LinkTag, MetaTag, PlayerTag } from './findings.ts'
import type { Outline, Region } from './outline.ts'
import { Role, rolesInNames } from './roles.ts'

const SOURCES = ['data-src', 'data-lazy-src', 'data-original', 'data-lazy', 'data-orig-src', 'src'].map(hashOf)
const SOURCE_SETS = ['data-srcset', 'data-lazy-srcset', 'srcset'].map(hashOf)
const DATES = 'datetime content data-timestamp data-datetime data-date data-time title data-tippy-content'
  .split(' ')
  .map(hashOf)
const [INS, DEL] = ['ins', 'del'].map(hashOf)
const ONLY_FOR_LOADING = ['stylesheet', 'preload', 'prefetch', 'preconnect']

const ARIA_ROLES = new NameTable(
  new Map([
    ['navigation', Role.navigation],
    ['menu', Role.navigation],
    ['banner', Role.header],
    ['contentinfo', Role.footer],
    ['complementary', Role.sidebar],
    ['main', Role.main],
    ['article', Role.article],
    ['dialog', Role.overlay],
    ['alertdialog', Role.overlay],
  ]),
)

export function readMeta(tag: Tag, inNoscript: boolean): MetaTag[] {
  const name = (tag.text(Attribute.name) ?? tag.text(Attribute.httpEquiv))?.toLowerCase()
  const property = tag.text(Attribute.property)?.toLowerCase()
  const content = (name ?? property) && (tag.textWithQuotes(Attribute.content) ?? tag.text(Attribute.value))
  if (!content) return []
  // `property` may list several names, while a `name` may have a space in it.
  const keys = property && property !== name ? property.split(' ', 4) : []
  if (name && !keys.includes(name)) keys.push(name)
  return keys.map((key) => ({ key, content, inNoscript }))
}

export function readLink(tag: Tag): LinkTag | undefined {
  if (ONLY_FOR_LOADING.some((word) => tag.mentions(Attribute.rel, word))) return undefined
  const rel = tag.text(Attribute.rel)?.toLowerCase()
  const href = rel && tag.text(Attribute.href)
  if (!rel || !href) return undefined
  const type = tag.text(Attribute.type)?.toLowerCase()
  return { rels: rel.split(/\s+/), href, type, sizes: tag.text(Attribute.sizes), title: tag.text(Attribute.title) }
}

function firstOf(tag: Tag, attributes: readonly number[]): Slice | undefined {
  for (const attribute of attributes) {
    const value = tag.slice(attribute)
    if (value) return value
  }
  return undefined
}

export const srcsetOf = (tag: Tag): Slice | undefined => firstOf(tag, SOURCE_SETS)

export const datetimeOf = (tag: Tag): Slice | undefined => firstOf(tag, DATES)

export function readImage(tag: Tag, outline: Outline, pictureSrcset: Slice | undefined): ImageTag {
  return {
    src: firstOf(tag, SOURCES),
    srcset: srcsetOf(tag) ?? pictureSrcset,
    alt: tag.slice(Attribute.alt),
    width: tag.slice(Attribute.width),
    height: tag.slice(Attribute.height),
    roles: rolesInAttributes(tag),
    region: outline.current,
    offset: outline.length,
  }
}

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

export function readPlayerSource(tag: Tag): PlayerTag['sources'] {
  const src = firstOf(tag, SOURCES)?.value
  return src ? [{ src, type: tag.text(Attribute.type) }] : []
}

export function rolesInAttributes(tag: Tag): number {
  const { bytes } = tag.source
  let roles = 0
  for (let index = 0; index < tag.count; index++) {
    const name = tag.names[index]
    const start = tag.starts[index] as number
    const end = tag.ends[index] as number
    if (name === Attribute.class || name === Attribute.id || name === Attribute.testId || name === Attribute.property) {
      roles |= rolesInNames(bytes, start, end)
    } else if (name === Attribute.itemprop || name === Attribute.itemscope) {
      roles |= rolesInNames(bytes, start, name === Attribute.itemprop ? end : start) | Role.item
    } else if (name === Attribute.datetime) {
      // On these it tells when a passage was changed.
      if (tag.name !== INS && tag.name !== DEL) roles |= Role.date
    } else if (name === Attribute.role) {
      roles |= ARIA_ROLES.get(hashOfBytes(bytes, start, end))
    } else if (name === Attribute.rel) {
      if (tag.mentions(name, 'author')) roles |= Role.author | Role.name
    } else if (name === Attribute.hidden || (name === Attribute.style && isHiddenByStyle(tag))) {
      roles |= Role.hidden
    }
  }
  return roles
}

const isHiddenByStyle = (tag: Tag): boolean =>
  tag.mentions(Attribute.style, 'display:none') || tag.mentions(Attribute.style, 'display: none')

/** Whether a link to one of these fragments leads to the element. */
export function isNamed(tag: Tag, element: string, names: readonly string[]): boolean {
  const own = [tag.text(Attribute.id), element === 'a' ? tag.text(Attribute.name) : undefined]
  return own.some((name) => name !== undefined && names.includes(name))
}
