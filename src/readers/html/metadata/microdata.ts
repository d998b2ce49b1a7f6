import type { Json } from '../../../model/raw.ts'
import { Region } from '../collect/outline.ts'
import { Attribute, hashOf } from '../scan/names.ts'
import { Slice } from '../scan/source.ts'
import type { Tag } from '../scan/tag.ts'

/** An element with `itemscope`. */
export interface MicrodataItem {
  type: string | undefined
  region: Region
}

export interface ItemProperty {
  /** The owner is undefined for a property outside any item, which is common for `<meta itemprop>` in the head. */
  owner: MicrodataItem | undefined
  names: string
  /** An attribute, the element's text, or another item. */
  value: Slice | Region | MicrodataItem
}

export type JsonObject = { [key: string]: Json }

/** Longer text is an article's body, which no field needs in full. */
const MAX_TEXT = 2000
const MAX_NESTING = 16

const VALUE_ATTRIBUTES = new Map(
  Object.entries({
    a: 'href',
    link: 'href',
    img: 'src',
    source: 'src',
    video: 'src',
    audio: 'src',
    iframe: 'src',
    time: 'datetime',
    data: 'value',
  }),
)
const TEXT_PROPERTY = /\b(?:name|author|creator|headline|keywords|publisher|brand|date\w+)\b/i

/**
 * Returns a property's value if an attribute holds it (HTML §5.2.4). The standard takes a link's `href`, but for
 * properties such as `name` and `author`, pages mean the link's text.
 */
export function attributeValue(tag: Tag, element: string, names: string): Slice | undefined {
  // Blogs often show only the time, and put the full date in the tooltip.
  if (element === 'abbr' && names.startsWith('date')) return tag.slice(Attribute.content) ?? tag.slice(Attribute.title)
  const attribute = element === 'a' && TEXT_PROPERTY.test(names) ? undefined : VALUE_ATTRIBUTES.get(element)
  return tag.slice(Attribute.content) ?? tag.slice(attribute ? hashOf(attribute) : Attribute.datetime)
}

/** Converts the top-level items to the shape of JSON-LD, so that fields can read both in the same way. */
export function itemsAsNodes(properties: readonly ItemProperty[]): { node: JsonObject; region: Region | undefined }[] {
  const byOwner = new Map<MicrodataItem | undefined, ItemProperty[]>()
  const nested = new Set<unknown>()
  for (const property of properties) {
    const siblings = byOwner.get(property.owner)
    if (siblings) siblings.push(property)
    else byOwner.set(property.owner, [property])
    if (property.owner) nested.add(property.value)
  }

  const nodeOf = (item: MicrodataItem | undefined, depth: number): JsonObject => {
    const lists = new Map<string, Json[]>()
    for (const { names, value } of depth < MAX_NESTING ? (byOwner.get(item) ?? []) : []) {
      if (value instanceof Region && (value.isOpen || value.length > MAX_TEXT)) continue
      const json =
        value instanceof Slice ? value.value : value instanceof Region ? value.text : nodeOf(value, depth + 1)
      // A nested item is repeated under each of its names, so many names at each level would multiply the output.
      for (const name of names.trim().split(/\s+/, typeof json === 'string' ? 8 : 2)) {
        lists
          .set(name, lists.get(name) ?? [])
          .get(name)
          ?.push(json)
      }
    }
    const entries = [...lists].map(([name, list]) => [name, list.length === 1 ? list[0] : list])
    return Object.fromEntries(item?.type ? [['@type', item.type.trim().split(/\s+/)], ...entries] : entries)
  }
  return [...byOwner.keys()]
    .filter((item) => !nested.has(item))
    .map((item) => ({ node: nodeOf(item, 0), region: item?.region }))
}
