import type { Json } from '../../../model/raw.ts'
import type { Region } from '../collect/outline.ts'
import { perMetadata, perPage } from '../page.ts'
import { itemsAsNodes, type JsonObject } from './microdata.ts'

const MAX_NODES = 500
const MAX_VALUES = 100
const MAX_TYPES = 8
const MAX_TEXT = 100_000

const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Flattens a value to a list. The list is capped, because references let a small block expand to a huge tree. */
function listOf(value: Json | undefined, limit = MAX_VALUES, list: Json[] = []): Json[] {
  if (Array.isArray(value)) for (const inner of value.slice(0, limit - list.length)) listOf(inner, limit, list)
  else if (value !== undefined && value !== null && list.length < limit) list.push(value)
  return list
}

const asText = (value: Json | undefined): string[] =>
  typeof value === 'string' || typeof value === 'number' ? [String(value).slice(0, MAX_TEXT)] : []

const lowerCaseNames = new Map<string, string>()

/**
 * Caches lower-case property names. V8 must intern a new string before it can use it as a key, so a lookup with a
 * reused string is faster.
 */
function inLowerCase(property: string): string {
  const known = lowerCaseNames.get(property) ?? property.toLowerCase()
  if (lowerCaseNames.size < MAX_VALUES) lowerCaseNames.set(property, known)
  return known
}

const shortType = (type: string): string => type.slice(-100).replace(/^.*[/:#]/s, '')

/** A schema.org thing, from JSON-LD or microdata. References by `@id` are followed as its properties are read. */
export class Thing {
  /** The type names without the vocabulary's URL, such as `NewsArticle`. */
  readonly types: string[]
  /** The item's element, for microdata only. */
  readonly region: Region | undefined
  readonly #node: JsonObject
  /** The node with the same `@id` that has the most properties. */
  readonly #definition: JsonObject | undefined
  readonly #byId: Map<string, JsonObject>

  constructor(node: JsonObject, byId: Map<string, JsonObject>, region?: Region) {
    this.#node = node
    this.#definition = typeof node['@id'] === 'string' ? byId.get(node['@id']) : undefined
    this.#byId = byId
    this.region = region
    const given = this.#get('@type') ?? this.#get('type')
    this.types = (typeof given === 'string' ? [given] : listOf(given, MAX_TYPES).flatMap(asText)).map(shortType)
  }

  #get(property: string): Json | undefined {
    return this.#node[property] ?? this.#definition?.[property]
  }

  is(type: RegExp): boolean {
    return this.types.some((each) => type.test(each))
  }

  /** Returns a property's values, each a string or a nested thing. */
  values(property: string): (string | Thing)[] {
    const given = this.#get(property) ?? this.#get(inLowerCase(property))
    if (given === undefined) return []
    return typeof given === 'string'
      ? this.#valuesIn(given, property)
      : listOf(given).flatMap((value) => this.#valuesIn(value, property))
  }

  #valuesIn(value: Json, property: string): (string | Thing)[] {
    if (isObject(value))
      return '@value' in value ? asText(value['@value']) : [new Thing(value, this.#byId, this.region)]
    const referenced = typeof value === 'string' && property !== 'url' && property !== '@id' && this.#byId.get(value)
    return referenced ? [new Thing(referenced, this.#byId)] : asText(value)
  }

  texts(property: string): string[] {
    return this.values(property).filter((value): value is string => typeof value === 'string' && value.trim() !== '')
  }

  text(property: string): string | undefined {
    return this.texts(property)[0]
  }

  things(property: string): Thing[] {
    return this.values(property).filter((value) => value instanceof Thing)
  }

  /** Returns a property's values, with each nested thing replaced by its name. */
  names(property: string): string[] {
    return this.values(property).flatMap((value) => (typeof value === 'string' ? value : value.#names))
  }

  get #names(): string[] {
    const names = this.texts('name').slice(0, 10)
    if (names.length > 0) return names
    const parts = [this.text('givenName'), this.text('familyName')].filter(Boolean)
    return parts.length > 0 ? [parts.join(' ')] : []
  }
}

function indexById(values: Json[]): Map<string, JsonObject> {
  const byId = new Map<string, JsonObject>()
  const sizes = new Map<string, number>()
  const visit = (value: Json): void => {
    if (typeof value !== 'object' || value === null) return
    const inner = Array.isArray(value) ? value : Object.values(value)
    const id = Array.isArray(value) ? undefined : value['@id']
    if (typeof id === 'string' && inner.length > (sizes.get(id) ?? 0)) {
      byId.set(id, value as JsonObject)
      sizes.set(id, inner.length)
    }
    for (const each of inner) visit(each)
  }
  visit(values)
  return byId
}

function topLevelNodes(value: Json | undefined): JsonObject[] {
  return listOf(value, MAX_NODES).flatMap((node): JsonObject[] => {
    if (!isObject(node)) return []
    const isOnlyWrapper = node['@graph'] !== undefined && node['@type'] === undefined
    return [...(isOnlyWrapper ? [] : [node]), ...topLevelNodes(node['@graph'])]
  })
}

export const jsonLdThings = perMetadata((page): Thing[] => {
  const values = page.found.jsonLd.flatMap((block) => block.values)
  const byId = indexById(values)
  return topLevelNodes(values)
    .slice(0, MAX_NODES)
    .map((node) => new Thing(node, byId))
})

export const microdataThings = perPage((page): Thing[] =>
  itemsAsNodes(page.found.itemProperties)
    .slice(0, MAX_NODES)
    .map(({ node, region }) => new Thing(node, new Map(), region)),
)
