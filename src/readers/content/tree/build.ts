import { words } from '../../../text/patterns.ts'
import { OpenElements } from '../../html/collect/open-elements.ts'
import { type ElementKind, elementKind, kindNamed } from '../../html/scan/elements.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { type ScanHandler, Scanner } from '../../html/scan/scanner.ts'
import { PageSource } from '../../html/scan/source.ts'
import { isSpace, type Tag } from '../../html/scan/tag.ts'
import { type AttributeTable, TextNode, TreeElement } from './nodes.ts'

/** This limit counts elements and text nodes together. The longest manuals have half as many. */
export const MAX_NODES = 200_000
const MAX_ATTRIBUTES = 40

/** The elements that content extraction needs, beyond those that a preview needs. */
const MORE_NAMES = new Map(
  words(`kbd samp tt var strike rt rp object canvas datalist annotation annotation-xml mi mn mo mtext mfrac msqrt mroot
    msub msup msubsup munder mover munderover mtable mtr mtd mjx-container`).map((name) => [hashOf(name), name]),
)
/** The content of these elements is not part of the page's text. */
const UNREAD = new Set(words('svg template select datalist video audio object canvas rt rp'))
const IGNORED = new Set(words('html head body meta link base wbr'))
const SHADOW_ROOT = hashOf('shadowrootmode')
const SVG = kindNamed('svg')
const PRE = kindNamed('pre')
const CODE = kindNamed('code')
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const INVISIBLE = /[\0-\x08\x0b\x0e-\x1f\x7f-\x9f\xad\u200b\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g

export interface Tree {
  root: TreeElement
  /** Whether the page reached `MAX_NODES`, so that the tree holds only its start. */
  isTruncated: boolean
}

/** Builds a tree of the page's elements and text from the scanner's events. */
class TreeBuilder implements ScanHandler {
  readonly #attributes: AttributeTable = { source: new PageSource(), entries: [] }
  readonly root = new TreeElement({ name: 'body', isBlock: true }, this.#attributes)
  readonly scanner: Scanner = new Scanner(this, this.#attributes.source)
  readonly #open = new OpenElements(() => {
    this.#current = this.#current.parent ?? this.root
  })
  #current = this.root
  #nodeCount = 0
  #takesRawText: TreeElement | undefined

  startTag(tag: Tag): string | undefined {
    const kind = elementKind(tag.name)
    if (IGNORED.has(kind.name)) return undefined
    if (kind.isBlock && this.#open.has(SVG)) this.#open.end(0, SVG)
    this.#open.endImpliedBy(kind)
    if (kind.isRawText) {
      if (tag.selfClosing) return undefined
      if (kind.name === 'script' && tag.contains(Attribute.type, 'math/tex')) this.#takesRawText = this.#add(tag, kind)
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
    if (first < end || this.#open.has(PRE) || this.#open.has(CODE)) {
      this.#addText(this.#current, source.text(start, end).replace(INVISIBLE, ''))
      return
    }
    // Most text runs are indentation between blocks, which needs no node.
    const before = this.#current.nodes.at(-1) ?? this.#current
    if (!(before instanceof TreeElement && before.isBlock)) this.#addText(this.#current, ' ')
  }

  rawText(start: number, end: number): void {
    if (this.#takesRawText) this.#addText(this.#takesRawText, this.#attributes.source.decode(start, end))
    this.#takesRawText = undefined
  }

  #addText(element: TreeElement, text: string): void {
    element.append(new TextNode(text))
    this.#count()
  }

  #add(tag: Tag, kind: ElementKind): TreeElement {
    const named = kind.id === 0 ? { name: MORE_NAMES.get(tag.name) ?? '', isBlock: false } : kind
    const element = new TreeElement(named, this.#attributes, this.#current)
    const { entries } = this.#attributes
    for (let index = 0; index < Math.min(tag.count, MAX_ATTRIBUTES); index++) {
      entries.push(tag.names[index] as number, tag.starts[index] as number, tag.ends[index] as number)
    }
    element.attributesEnd = entries.length
    if (!UNREAD.has(element.name) || tag.has(SHADOW_ROOT)) this.#current.append(element)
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
