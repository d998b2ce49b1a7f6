import { repairMojibake } from '../../../text/encodings/mojibake.ts'
import { words } from '../../../text/patterns.ts'
import { OpenElements } from '../../html/collect/open-elements.ts'
import { type ElementKind, elementKind, kindNamed } from '../../html/scan/elements.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { type ScanHandler, Scanner } from '../../html/scan/scanner.ts'
import { PageSource } from '../../html/scan/source.ts'
import { endsName, isSpace, type Tag } from '../../html/scan/tag.ts'
import { type AttributeTable, TextNode, TreeElement } from './nodes.ts'

/** This limit counts elements and text nodes together. The longest manuals have half as many. */
export const MAX_NODES = 200_000
const MAX_ATTRIBUTES = 40

/** The content of these elements is not part of the page's text. */
const UNREAD = new Set(words('svg template select datalist canvas rt rp'))
const IGNORED = new Set(words('html head body meta link base wbr'))
const MAX_NAME_LENGTH = 60
/** How far up a start tag looks for the cell, row or item that it ends. */
const MAX_UNCLOSED = 8
const CELLS = ['td', 'th']
/** For each start tag, the open elements that it ends even across unclosed ones, and those that stop the search. */
const ENDS_ACROSS = new Map<string, [ended: string[], scope: string[]]>([
  ['td', [CELLS, ['tr', 'table']]],
  ['th', [CELLS, ['tr', 'table']]],
  [
    'tr',
    [
      [...CELLS, 'tr', 'caption'],
      ['table', 'tbody', 'thead'],
    ],
  ],
  ['tbody', [[...CELLS, 'tr', 'caption', 'thead', 'tbody'], ['table']]],
  ['li', [['li'], ['ul', 'ol', 'menu', 'td', 'blockquote', 'section', 'nav']]],
])
const LINE_FEED = 0x0a
const CARRIAGE_RETURN = 0x0d
const SHADOW_ROOT = hashOf('shadowrootmode')
const ARIA_LEVEL = hashOf('aria-level')
const SVG = kindNamed('svg')
const PRE = kindNamed('pre')
const CODE = kindNamed('code')
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const INVISIBLE = /[\0-\x08\x0b\x0e-\x1f\x7f-\x9f\xad\u200b\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g
/** One search rules out both invisible characters and the usual mojibake in nearly every text. */
const MAYBE_UNCLEAN = new RegExp(`${INVISIBLE.source}|[ÂÃÐ€]`)

export interface Tree {
  root: TreeElement
  /** Whether the page reached `MAX_NODES`, so that the tree holds only its start. */
  isTruncated: boolean
}

/** Returns the kind of heading that an element stands for, as `<div role="heading" aria-level="2">` does for `<h2>`. */
function headingByRole(tag: Tag): ElementKind | undefined {
  if (!tag.has(ARIA_LEVEL) || !tag.contains(Attribute.role, 'heading')) return undefined
  const level = ['1', '2', '3', '4', '5', '6'].find((digit) => tag.contains(ARIA_LEVEL, digit))
  return level ? kindNamed(`h${level}`) : undefined
}

/** Builds a tree of the page's elements and text from the scanner's events. */
class TreeBuilder implements ScanHandler {
  readonly #attributes: AttributeTable = { source: new PageSource(), entries: [] }
  readonly root = new TreeElement({ name: 'body', isBlock: true }, this.#attributes)
  readonly scanner: Scanner = new Scanner(this, this.#attributes.source)
  readonly #open = new OpenElements(() => {
    this.#current = this.#current.parent ?? this.root
  })
  readonly #names = new Map<number, string>()
  #current = this.root
  #nodeCount = 0
  #takesRawText: TreeElement | undefined

  startTag(tag: Tag): string | undefined {
    const kind = elementKind(tag.name)
    if (kind.name === 'body' && this.root.attributesEnd === 0) this.#storeAttributes(tag, this.root)
    if (IGNORED.has(kind.name)) return undefined
    if (kind.isBlock && this.#open.has(SVG)) this.#open.end(0, SVG)
    this.#open.endImpliedBy(kind)
    if (kind.isBlock) this.#endUnclosed(kind)
    if (kind.isRawText) {
      if (kind.name === 'iframe') this.#add(tag, kind)
      if (tag.selfClosing) return undefined
      if (kind.name === 'xmp' || (kind.name === 'script' && tag.contains(Attribute.type, 'math/tex')))
        this.#takesRawText = this.#add(tag, kind)
      return kind.name
    }
    const element = this.#add(tag, kind)
    const isEmpty = kind.isVoid || (tag.selfClosing && (kind.id === 0 || kind === SVG))
    if (isEmpty || this.#open.isFull) return undefined
    this.#open.push({ name: tag.name, kind, hasRegion: false, item: undefined })
    this.#current = element
    return undefined
  }

  endTag({ name }: Tag): void {
    this.#open.end(name, elementKind(name))
  }

  text(start: number, end: number): void {
    const { source } = this.#attributes
    let first = start
    while (first < end && isSpace(source.bytes[first] as number)) first++
    if (this.#open.has(SVG)) return
    if (first < end || this.#open.has(PRE) || this.#open.has(CODE)) {
      this.#addText(this.#current, this.#cleaned(source.text(start, end)), start, end)
      return
    }
    // Most text runs are indentation between blocks, which needs no node. Spaces at the very start of a block may indent
    // a line of code.
    const before = this.#current.nodes.at(-1) ?? this.#current
    const mayIndent =
      before === this.#current &&
      end - start > 1 &&
      source.bytes[start] !== LINE_FEED &&
      source.bytes[start] !== CARRIAGE_RETURN
    if (mayIndent || !(before instanceof TreeElement && before.isBlock)) this.#addText(this.#current, ' ', start, end)
  }

  rawText(start: number, end: number): void {
    if (this.#takesRawText) this.#addText(this.#takesRawText, this.#attributes.source.decode(start, end), start, end)
    this.#takesRawText = undefined
  }

  /** Code stays exact, because a page about encodings shows mojibake on purpose. */
  #cleaned(text: string): string {
    if (!MAYBE_UNCLEAN.test(text)) return text
    const isCode = this.#open.has(PRE) || this.#open.has(CODE)
    return (isCode ? text : repairMojibake(text)).replace(INVISIBLE, '')
  }

  #addText(element: TreeElement, text: string, start: number, end: number): void {
    element.append(new TextNode(text, start, end))
    this.#count()
  }

  /** Ends a cell, a row or an item as a browser does, even if an element inside it was left open: `<td><b>1<td>2`. */
  #endUnclosed({ name }: ElementKind): void {
    const rule = ENDS_ACROSS.get(name)
    let ended: TreeElement | undefined
    let open: TreeElement | undefined = this.#current
    for (let steps = 0; rule && open && steps < MAX_UNCLOSED && !rule[1].includes(open.name); steps++) {
      if (rule[0].includes(open.name)) ended = open
      open = open.parent
    }
    if (ended) this.#open.end(hashOf(ended.name), kindNamed(ended.name))
  }

  /** Reads the name of an element that the scanner does not know, such as a custom element. */
  #nameOf({ name: hash, start, source }: Tag): string {
    let name = this.#names.get(hash)
    if (name === undefined) {
      let end = start
      while (end < start + MAX_NAME_LENGTH && !endsName(source.bytes[end] as number)) end++
      name = source.decode(start, end).toLowerCase()
      this.#names.set(hash, name)
    }
    return name
  }

  #storeAttributes(tag: Tag, element: TreeElement): void {
    const { entries } = this.#attributes
    element.attributesStart = entries.length
    for (let index = 0; index < Math.min(tag.count, MAX_ATTRIBUTES); index++) {
      entries.push(tag.names[index] as number, tag.starts[index] as number, tag.ends[index] as number)
    }
    element.attributesEnd = entries.length
  }

  #add(tag: Tag, kind: ElementKind): TreeElement {
    const named = headingByRole(tag) ?? (kind.id === 0 ? { name: this.#nameOf(tag), isBlock: false } : kind)
    const element = new TreeElement(named, this.#attributes, this.#current)
    // Nothing reads the attributes of the paths in an icon, and they are the longest on many pages.
    if (!this.#open.has(SVG)) this.#storeAttributes(tag, element)
    // An icon may be all that a cell says.
    const isCellIcon = kind === SVG && this.#current.closest(({ name }) => name === 'td', 2) !== undefined
    if (!UNREAD.has(element.name) || isCellIcon || tag.has(SHADOW_ROOT)) this.#current.append(element)
    this.#count()
    return element
  }

  #count(): void {
    if (++this.#nodeCount >= MAX_NODES) this.scanner.stop()
  }
}

export function buildTree(html: string | Uint8Array): Tree {
  const { scanner, root } = new TreeBuilder()
  scanner.write(typeof html === 'string' ? new TextEncoder().encode(html) : html)
  scanner.end()
  return { root, isTruncated: scanner.stopped }
}
