import { Attribute, hashOf, hashOfBytes, NameTable } from '../scan/names.ts'
import type { Tag } from '../scan/tag.ts'
import type { ValueCache } from '../scan/value-cache.ts'
import { Role, rolesInNames } from './roles.ts'

export const SRC_ATTRIBUTES = ['data-src', 'data-lazy-src', 'data-original', 'data-lazy', 'data-orig-src', 'src'].map(
  hashOf,
)
export const SRCSET_ATTRIBUTES = ['data-srcset', 'data-lazy-srcset', 'srcset'].map(hashOf)
const [INS, DEL] = ['ins', 'del'].map(hashOf)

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

export function rolesInAttributes(tag: Tag, cache?: ValueCache): number {
  const { bytes } = tag.source
  let roles = 0
  for (let index = 0; index < tag.count; index++) {
    const name = tag.names[index]
    const start = tag.starts[index] as number
    const end = tag.ends[index] as number
    if (name === Attribute.class || name === Attribute.id || name === Attribute.testId || name === Attribute.property) {
      roles |= cache ? cache.get(start, end) : rolesInNames(bytes, start, end)
    } else if (name === Attribute.itemprop || name === Attribute.itemscope) {
      roles |= rolesInNames(bytes, start, name === Attribute.itemprop ? end : start) | Role.item
    } else if (name === Attribute.datetime) {
      // On <ins> and <del>, `datetime` is the time of an edit and not the page's date.
      if (tag.name !== INS && tag.name !== DEL) roles |= Role.date
    } else if (name === Attribute.role) {
      roles |= ARIA_ROLES.get(hashOfBytes(bytes, start, end))
    } else if (name === Attribute.rel) {
      if (tag.contains(name, 'author')) roles |= Role.author | Role.name
    } else if (name === Attribute.hidden || (name === Attribute.style && isHiddenByStyle(tag))) {
      roles |= Role.hidden
    }
  }
  return roles
}

const isHiddenByStyle = (tag: Tag): boolean =>
  tag.contains(Attribute.style, 'display:none') || tag.contains(Attribute.style, 'display: none')
