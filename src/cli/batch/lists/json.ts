import { detailNamed, detailsIn, joinFolders, type ListEntry, splitSpacedTags } from './bookmark.ts'
import { hasHttpScheme, keepHttpLink, type ListContext, listError, MAX_DEPTH, reportTruncation } from './context.ts'
import { classifyKey, type KeyRole } from './json-keys.ts'
import { type JsonToken, JsonTokenizer } from './json-tokenizer.ts'
import { hasScheme, parseSingleLink } from './single-link.ts'

/**
 * A container with more links than this is treated as a list whatever its key, so its links stream out before it ends.
 */
const MAX_LINKS_IN_ENTRY = 200
/** At most this many entries wait for the name of their folder, in case the file is no tree of bookmarks. */
const MAX_HELD_ENTRIES = 100_000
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

/** An object with `children`, as in a browser's tree of bookmarks. Chrome writes its name after them. */
interface Folder {
  parent?: Folder
  name?: string
}

interface JsonEntry extends ListEntry {
  inFolder?: Folder
}

const namesOf = (folder: Folder | undefined): (string | undefined)[] =>
  folder ? [...namesOf(folder.parent), folder.name] : []

/** An object or an array that has not ended yet. */
interface OpenContainer {
  isArray: boolean
  /** The role of the key that holds this container. */
  parentKey: KeyRole
  /** The role of the key whose value comes next. */
  key?: KeyRole
  ownLink?: { link: string; rank: number }
  /** Links under unrecognised keys. They are used only if the object has no link key and no child links. */
  unknownKeyLinks: JsonEntry[]
  /** The links of nested entries. They are dropped if this object turns out to be an entry itself. */
  childLinks: JsonEntry[]
  /**
   * Links from top-level arrays with auxiliary keys. An array called `videos` may be the list itself, so its links are
   * kept. They are dropped if a real list appears, as when `authors` sits next to `items`.
   */
  auxiliaryLinks: JsonEntry[]
  isList: boolean
  /** The values of the keys that describe a bookmark. */
  details: Map<string, string>
  /** The tags that were given as an array or an object. */
  tags: string[]
  hasSpacedTags?: boolean
  folder?: Folder
}

/**
 * Collects one link per entry, at any depth. An entry is an object that has a link and does not hold a list of entries.
 */
class EntryCollector {
  readonly #found: JsonEntry[] = []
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
    else if (token === ':') this.#beginValue(this.#lastText, top)
    else if (typeof token === 'string') {
      top.key = undefined
      this.isDamaged ||= token === 'broken'
    } else if ('digits' in token) this.#noteDetail(token.digits, top)
    else if (top.isArray || top.key) this.#value(token.text.trim(), top)
    else this.#lastText = token.text
  }

  /** Removes and returns the entries found so far, unless the name of an enclosing folder is still to come. */
  take(): ListEntry[] {
    const isWaiting = this.#open.some(({ folder }) => folder && folder.name === undefined)
    if (isWaiting && this.#found.length < MAX_HELD_ENTRIES) return []
    return this.#found.splice(0).map(({ inFolder, ...entry }) => ({ folder: joinFolders(namesOf(inFolder)), ...entry }))
  }

  endAll(): void {
    this.isDamaged ||= this.#open.length > 0
    while (this.#open.length > 0) this.#end()
  }

  #beginValue(name: string, top: OpenContainer): void {
    top.key = { ...classifyKey(name, this.#list.column), name }
    top.hasSpacedTags ||= name === 'extended'
    if (name === 'children') top.folder = { parent: this.#innermostFolder(), name: detailsIn(top.details).title }
  }

  #innermostFolder(): Folder | undefined {
    return this.#open.findLast(({ folder }) => folder)?.folder
  }

  #noteDetail(text: string, top: OpenContainer): void {
    const name = top.key?.name ?? ''
    const detail = detailNamed(name)
    if (detail) top.details.set(name, text)
    if (detail === 'title' && top.folder) top.folder.name ??= text
  }

  /** Tags are strings in an array, or objects that name them, as in `"tags": [{ "label": "sea" }]`. */
  #noteTag(text: string, top: OpenContainer): void {
    if (!top.isArray && !/^(?:tag|name|label|title)$/.test(top.key?.name ?? '')) return
    const owner = this.#open.slice(-3, -1).find(({ key }) => detailNamed(key?.name ?? '') === 'tags')
    if (text && owner && owner.tags.length < MAX_LINKS_IN_ENTRY) owner.tags.push(text)
  }

  #entryOf(link: string, { details, tags, hasSpacedTags }: OpenContainer): JsonEntry {
    const entry = { link, ...detailsIn(details), inFolder: this.#innermostFolder() }
    if (tags.length > 0) entry.tags = tags
    else if (hasSpacedTags) entry.tags = splitSpacedTags(entry.tags)
    return entry
  }

  #begin(isArray: boolean): void {
    // A container where a key is expected means that the previous line was truncated.
    if (this.#open.at(-1)?.isArray === false && !this.#open.at(-1)?.key) this.endAll()
    if (this.#open.length === MAX_DEPTH) throw listError(this.#list, `is nested more than ${MAX_DEPTH} deep`)
    const parent = this.#open.at(-1)
    const parentKey = parent?.key ?? {}
    if (parent && parentKey.isList && isArray) parent.auxiliaryLinks = []
    this.#open.push({
      isArray,
      parentKey,
      unknownKeyLinks: [],
      childLinks: [],
      auxiliaryLinks: [],
      isList: isArray,
      details: new Map(),
      tags: [],
    })
  }

  #value(text: string, top: OpenContainer): void {
    const { rank, isAuxiliary } = top.isArray ? top.parentKey : (top.key as KeyRole)
    this.#noteDetail(text, top)
    this.#noteTag(text, top)
    top.key = undefined
    const isLink = hasHttpScheme(text) && !/\s/.test(text)
    if (rank === undefined && (this.#list.column || !isLink || (isAuxiliary && !top.isArray))) return
    if (top.isArray) this.#add([{ link: text }], this.#open.length - 1)
    else if (rank === undefined)
      top.unknownKeyLinks.length < MAX_LINKS_IN_ENTRY
        ? top.unknownKeyLinks.push({ link: text })
        : this.#spill(top, text)
    else if (text && rank < (top.ownLink?.rank ?? Number.POSITIVE_INFINITY)) top.ownLink = { link: text, rank }
  }

  /** An object with this many links under unknown keys is a map from names to links, so each link is an entry. */
  #spill(top: OpenContainer, link: string): void {
    this.#add([...top.unknownKeyLinks.splice(0), { link }], this.#open.length - 1)
  }

  #end(): void {
    const depth = this.#open.length - 1
    const top = this.#open[depth] as OpenContainer
    const { ownLink, childLinks, unknownKeyLinks, auxiliaryLinks, isList } = top
    if (!isList && ownLink) this.#passUp([this.#entryOf(ownLink.link, top)], depth)
    else if (!isList) {
      const links = [...(childLinks.length > 0 ? childLinks : unknownKeyLinks), ...auxiliaryLinks]
      // An object around a single link describes it, as in `{ "tags": [], "content": { "url": "…" } }`.
      const [only] = links.length === 1 ? links : []
      this.#passUp(only ? [{ ...this.#entryOf(only.link, top), ...only }] : links, depth)
    }
    this.#open.pop()
    const parent = this.#open.at(-1)
    if (parent) parent.key = undefined
  }

  #add(links: JsonEntry[], depth: number, isList = false): void {
    const open = this.#open[depth] as OpenContainer
    open.childLinks.push(...links)
    open.isList ||= isList || open.childLinks.length > MAX_LINKS_IN_ENTRY
    if (open.isList) this.#passUp(open.childLinks.splice(0), depth)
  }

  #passUp(links: JsonEntry[], depth: number): void {
    if (links.length === 0) return
    const { parentKey, isArray } = this.#open[depth] as OpenContainer
    const parent = this.#open[depth - 1]
    if (!parent) this.#found.push(...links)
    else if (!parentKey.isAuxiliary) this.#add(links, depth - 1, parentKey.isList)
    else if (depth > 1 || !isArray || parent.isList) return
    else if (parent.auxiliaryLinks.push(...links) > MAX_LINKS_IN_ENTRY)
      this.#found.push(...parent.auxiliaryLinks.splice(0))
  }
}

/** Yields the link of each entry in JSON or JSON Lines, as written by bookmark services, browsers and JSON Feed. */
export async function* linksInJson(text: AsyncIterable<string>, list: ListContext): AsyncGenerator<ListEntry> {
  const [tokens, entries] = [new JsonTokenizer(), new EntryCollector(list)]
  const found = (): ListEntry[] =>
    entries.take().flatMap((entry) => {
      const link = (!hasScheme(entry.link) && parseSingleLink(entry.link)) || keepHttpLink(entry.link, list)[0]
      return link ? { ...entry, link } : []
    })
  for await (const chunk of text) {
    for (const token of tokens.tokenize(chunk)) entries.addToken(token)
    yield* found()
  }
  entries.endAll()
  yield* found()
  if (entries.isDamaged) reportTruncation(list)
}
