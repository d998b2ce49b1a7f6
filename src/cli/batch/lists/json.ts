import { hasHttpScheme, keepHttpLink, type ListContext, listError, MAX_DEPTH, truncationNotice } from './context.ts'
import { classifyKey, type KeyRole } from './json-keys.ts'
import { type JsonToken, JsonTokenizer } from './json-tokenizer.ts'
import { hasScheme, parseSingleLink } from './single-link.ts'

/** What holds more links than this is a list, whatever its key, so that they need not wait for its end. */
const MAX_LINKS_IN_ENTRY = 200
const STRING = /"(?:[^"\\\r\n]|\\.)*(?:"|\\?$)/gm
const COMMENT_LINE = /^[ \t]*\/\/.*/gm
const BETWEEN_STRINGS = /^(?:[\s\d{}[\]:,.+eE-]|true|false|null)*[a-z]{0,4}$/

/** `[1] See…` and `[Tides](…)` begin as JSON does. */
export function isJson(start: string, name: string): boolean {
  const head = start.replace(COMMENT_LINE, '')
  if (!/^\s*[[{]/.test(head) || !head.includes('"')) return false
  if (/\.(?:jsonl?|ndjson)$/i.test(name) || /"(?:ur[il]|link|href)"\s{0,9}:\s{0,9}"/.test(head)) return true
  return BETWEEN_STRINGS.test(head.replace(STRING, ''))
}

/** An object or an array that has not ended yet. */
interface OpenContainer {
  isArray: boolean
  /** The key that it stands under. */
  parentKey: KeyRole
  /** The key whose value comes next. */
  key?: KeyRole
  ownLink?: { link: string; rank: number }
  /** Links under keys that we do not know. They count where there is nothing surer. */
  unknownKeyLinks: string[]
  /** The entries inside it, which are its parts if it turns out to be an entry itself. */
  childLinks: string[]
  /** At the top, an array called `videos` may be the list, and one called `authors` may stand beside the list. */
  auxiliaryLinks: string[]
  isList: boolean
}

/** One link for each entry, at any depth: an entry is an object with a link, unless it holds a list of entries. */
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
    // A value where a key is due: the line before was cut short.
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

  /** A table of names and links. */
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

/** The entries of JSON or of JSON lines, as bookmark services, browsers and JSON Feed write them. */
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
