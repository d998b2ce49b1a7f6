import { hasHttpScheme, keepHttpLink, type ListContext, listError, MAX_DEPTH, truncationNotice } from './context.ts'
import { classifyKey, type KeyRole } from './json-keys.ts'
import { type JsonToken, JsonTokenizer } from './json-tokenizer.ts'
import { hasScheme, parseSingleLink } from './single-link.ts'

/**
 * A container with more links than this is treated as a list whatever its key, so its links stream out before it ends.
 */
const MAX_LINKS_IN_ENTRY = 200
const STRING = /"(?:[^"\\\r\n]|\\.)*(?:"|\\?$)/gm
const COMMENT_LINE = /^[ \t]*\/\/.*/gm
const BETWEEN_STRINGS = /^(?:[\s\d{}[\]:,.+eE-]|true|false|null)*[a-z]{0,4}$/

/**
 * Detects JSON. The first character is not enough, because prose such as `[1] See…` or `[Tides](…)` also starts with
 * `[`.
 */
export function isJson(start: string, name: string): boolean {
  const head = start.replace(COMMENT_LINE, '')
  if (!/^\s*[[{]/.test(head) || !head.includes('"')) return false
  if (/\.(?:jsonl?|ndjson)$/i.test(name) || /"(?:ur[il]|link|href)"\s{0,9}:\s{0,9}"/.test(head)) return true
  return BETWEEN_STRINGS.test(head.replace(STRING, ''))
}

/** An object or an array that has not ended yet. */
interface OpenContainer {
  isArray: boolean
  /** The role of the key that holds this container. */
  parentKey: KeyRole
  /** The role of the key whose value comes next. */
  key?: KeyRole
  ownLink?: { link: string; rank: number }
  /** Links under unrecognised keys. They are used only if the object has no link key and no child links. */
  unknownKeyLinks: string[]
  /** The links of nested entries. They are dropped if this object turns out to be an entry itself. */
  childLinks: string[]
  /**
   * Links from top-level arrays with auxiliary keys. An array called `videos` may be the list itself, so its links are
   * kept. They are dropped if a real list appears, as when `authors` sits next to `items`.
   */
  auxiliaryLinks: string[]
  isList: boolean
}

/**
 * Collects one link per entry, at any depth. An entry is an object that has a link and does not hold a list of entries.
 */
class EntryCollector {
  readonly found: string[] = []
  isDamaged = false
  readonly #list: ListContext
  readonly #open: OpenContainer[] = []
  #lastText = ''

  constructor(list: ListContext) {
    this.#list = list
  }

  addToken(token: JsonToken): void {
    const top = this.#open.at(-1)
    if (token === '{' || token === '[') this.#begin(token === '[')
    else if (!top) return
    else if (token === '}' || token === ']') this.#end()
    else if (token === ':') top.key = classifyKey(this.#lastText, this.#list.column)
    else if (typeof token === 'string') {
      top.key = undefined
      this.isDamaged ||= token === 'broken'
    } else if (top.isArray || top.key) this.#value(token.text.trim(), top)
    else this.#lastText = token.text
  }

  endAll(): void {
    this.isDamaged ||= this.#open.length > 0
    while (this.#open.length > 0) this.#end()
  }

  #begin(isArray: boolean): void {
    // A container where a key is expected means that the previous line was truncated.
    if (this.#open.at(-1)?.isArray === false && !this.#open.at(-1)?.key) this.endAll()
    if (this.#open.length === MAX_DEPTH) throw listError(this.#list, `is nested more than ${MAX_DEPTH} deep`)
    const parent = this.#open.at(-1)
    const parentKey = parent?.key ?? {}
    if (parent && parentKey.isList && isArray) parent.auxiliaryLinks = []
    this.#open.push({ isArray, parentKey, unknownKeyLinks: [], childLinks: [], auxiliaryLinks: [], isList: isArray })
  }

  #value(text: string, top: OpenContainer): void {
    const { rank, isAuxiliary } = top.isArray ? top.parentKey : (top.key as KeyRole)
    top.key = undefined
    const isLink = hasHttpScheme(text) && !/\s/.test(text)
    if (rank === undefined && (this.#list.column || !isLink || (isAuxiliary && !top.isArray))) return
    if (top.isArray) this.#add([text], this.#open.length - 1)
    else if (rank === undefined)
      top.unknownKeyLinks.length < MAX_LINKS_IN_ENTRY ? top.unknownKeyLinks.push(text) : this.#spill(top, text)
    else if (text && rank < (top.ownLink?.rank ?? Number.POSITIVE_INFINITY)) top.ownLink = { link: text, rank }
  }

  /** An object with this many links under unknown keys is a map from names to links, so each link is an entry. */
  #spill(top: OpenContainer, link: string): void {
    this.#add([...top.unknownKeyLinks.splice(0), link], this.#open.length - 1)
  }

  #end(): void {
    const depth = this.#open.length - 1
    const { ownLink, childLinks, unknownKeyLinks, auxiliaryLinks, isList } = this.#open[depth] as OpenContainer
    if (!isList && ownLink) this.#passUp([ownLink.link], depth)
    else if (!isList)
      this.#passUp([...(childLinks.length > 0 ? childLinks : unknownKeyLinks), ...auxiliaryLinks], depth)
    this.#open.pop()
    const parent = this.#open.at(-1)
    if (parent) parent.key = undefined
  }

  #add(links: string[], depth: number, isList = false): void {
    const open = this.#open[depth] as OpenContainer
    open.childLinks.push(...links)
    open.isList ||= isList || open.childLinks.length > MAX_LINKS_IN_ENTRY
    if (open.isList) this.#passUp(open.childLinks.splice(0), depth)
  }

  #passUp(links: string[], depth: number): void {
    if (links.length === 0) return
    const { parentKey, isArray } = this.#open[depth] as OpenContainer
    const parent = this.#open[depth - 1]
    if (!parent) this.found.push(...links)
    else if (!parentKey.isAuxiliary) this.#add(links, depth - 1, parentKey.isList)
    else if (depth > 1 || !isArray || parent.isList) return
    else if (parent.auxiliaryLinks.push(...links) > MAX_LINKS_IN_ENTRY)
      this.found.push(...parent.auxiliaryLinks.splice(0))
  }
}

/** Yields the link of each entry in JSON or JSON Lines, as written by bookmark services, browsers and JSON Feed. */
export async function* linksInJson(text: AsyncIterable<string>, list: ListContext): AsyncGenerator<string> {
  const [tokens, entries] = [new JsonTokenizer(), new EntryCollector(list)]
  const found = (): string[] =>
    entries.found.splice(0).flatMap((link) => (!hasScheme(link) && parseSingleLink(link)) || keepHttpLink(link, list))
  for await (const chunk of text) {
    for (const token of tokens.tokenize(chunk)) entries.addToken(token)
    yield* found()
  }
  entries.endAll()
  yield* found()
  if (entries.isDamaged) list.onNotice(truncationNotice(list))
}
