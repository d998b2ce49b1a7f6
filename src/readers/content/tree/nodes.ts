import { collapseWhitespace } from '../../../text/clean.ts'
import type { ElementKind } from '../../html/scan/elements.ts'
import { Attribute } from '../../html/scan/names.ts'
import type { PageSource } from '../../html/scan/source.ts'
import { containsWord, isSpace } from '../../html/scan/tag.ts'

// A page has thousands of nodes, so they are made by constructors and not by literals. docs/architecture.md explains
// why that is faster.

/** The text between two tags. */
export class TextNode {
  readonly text: string
  /** A dropped node is not part of the content, and is not written. */
  isDropped = false
  /** The position in the page's bytes. Code needs it, because `text` is one space for any run of whitespace. */
  readonly start: number
  readonly end: number

  constructor(text: string, start: number, end: number) {
    this.text = text
    this.start = start
    this.end = end
  }
}

const HASH = 0x23
const MAX_SIBLINGS = 5000
const NO_NODES: TreeNode[] = []
const listOf = (...nodes: TreeNode[]): TreeNode[] => nodes

export type TreeNode = TreeElement | TextNode

/** The attributes of a whole page. Each takes three entries: its name hash, and the start and end of its value. */
export interface AttributeTable {
  source: PageSource
  entries: number[]
}

/** An element and its children. Its attributes are decoded from the page's bytes on demand. */
export class TreeElement {
  readonly name: string
  readonly isBlock: boolean
  parent: TreeElement | undefined
  nodes: readonly TreeNode[] = NO_NODES
  readonly attributes: AttributeTable
  attributesStart: number
  attributesEnd: number
  isDropped = false
  /** Whether this block has nothing left to write. It still separates the text before it from the text after it. */
  isBlank = false
  /** Whether this block describes the image before it, although it is no `<figcaption>`. */
  isCaption = false

  constructor(
    { name, isBlock }: Pick<ElementKind, 'name' | 'isBlock'>,
    attributes: AttributeTable,
    parent?: TreeElement,
  ) {
    this.name = name
    this.isBlock = isBlock
    this.parent = parent
    this.attributes = attributes
    this.attributesStart = this.attributesEnd = attributes.entries.length
  }

  append(node: TreeNode): void {
    if (this.nodes === NO_NODES) this.nodes = listOf(node)
    else (this.nodes as TreeNode[]).push(node)
  }

  #indexOf(name: number): number | undefined {
    for (let at = this.attributesStart; at < this.attributesEnd; at += 3)
      if (this.attributes.entries[at] === name) return at
    return undefined
  }

  /** Looks up an attribute by the hash of its name. Returns `''` for an attribute without a value. */
  attribute(name: number): string | undefined {
    const { source, entries } = this.attributes
    const at = this.#indexOf(name)
    return at === undefined ? undefined : source.attribute(entries[at + 1] as number, entries[at + 2] as number)
  }

  /** Whether a link points within this page or away from it. This reads raw bytes, to avoid decoding the URL. */
  get linkKind(): 'within' | 'away' | undefined {
    const at = this.name === 'a' ? this.#indexOf(Attribute.href) : undefined
    if (at === undefined) return undefined
    const { source, entries } = this.attributes
    for (let position = entries[at + 1] as number; position < (entries[at + 2] as number); position++) {
      if (!isSpace(source.bytes[position] as number)) return source.bytes[position] === HASH ? 'within' : 'away'
    }
    return 'away'
  }

  /** Whether an attribute contains `word`, ignoring case. This reads raw bytes, to avoid decoding it. */
  attributeContains(name: number, word: string): boolean {
    const { source, entries } = this.attributes
    const at = this.#indexOf(name)
    return at !== undefined && containsWord(source.bytes, entries[at + 1] as number, entries[at + 2] as number, word)
  }

  classContains(word: string): boolean {
    return this.attributeContains(Attribute.class, word)
  }

  /** Lists the values of all attributes whose name hash is not in `except`. */
  otherAttributes(except: readonly number[]): string[] {
    const { source, entries } = this.attributes
    const values: string[] = []
    for (let at = this.attributesStart; at < this.attributesEnd; at += 3)
      if (!except.includes(entries[at] as number))
        values.push(source.attribute(entries[at + 1] as number, entries[at + 2] as number))
    return values
  }

  hasAttribute(names: readonly number[]): boolean {
    for (let at = this.attributesStart; at < this.attributesEnd; at += 3)
      if (names.includes(this.attributes.entries[at] as number)) return true
    return false
  }

  /** Returns the first value that is not empty among these attributes. */
  firstAttribute(names: readonly number[]): string | undefined {
    for (const name of names) {
      const value = this.attribute(name)
      if (value) return value
    }
    return undefined
  }

  /** Returns the nearest sibling on one side that is not whitespace. It gives up among very many siblings. */
  sibling(step: 1 | -1): TreeNode | undefined {
    const nodes = this.parent?.nodes ?? NO_NODES
    if (nodes.length > MAX_SIBLINGS) return undefined
    let at = nodes.indexOf(this) + step
    while (nodes[at] instanceof TextNode && !nodes[at]?.text.trim()) at += step
    return nodes[at]
  }

  /** Like `sibling`, but returns undefined if that sibling is text. */
  siblingElement(step: 1 | -1): TreeElement | undefined {
    const node = this.sibling(step)
    return node && isElement(node) ? node : undefined
  }

  /** Returns the text with its whitespace collapsed, or undefined as soon as it is longer than `limit`. */
  shortText(limit: number): string | undefined {
    let text = ''
    let visited = 0
    const fits = (node: TreeNode): boolean => {
      if (isElement(node)) return ++visited < limit + 20 && node.nodes.every(fits)
      text += node.text
      return text.length < limit * 2 + 200
    }
    const collapsed = fits(this) ? collapseWhitespace(text) : undefined
    return collapsed !== undefined && collapsed.length <= limit ? collapsed : undefined
  }

  get classes(): string {
    return this.attribute(Attribute.class) ?? ''
  }

  get children(): TreeElement[] {
    return this.nodes.filter(isElement)
  }

  /** All the text inside the element, including dropped nodes. */
  get text(): string {
    let text = ''
    for (const node of this.nodes) text += node.text
    return text
  }

  /** Returns the first descendant that matches, at most `depth` levels down. */
  find(predicate: (element: TreeElement) => boolean, depth = Number.POSITIVE_INFINITY): TreeElement | undefined {
    for (const node of this.nodes) {
      if (!isElement(node)) continue
      const found = predicate(node) ? node : depth > 1 && node.find(predicate, depth - 1)
      if (found) return found
    }
    return undefined
  }

  /** Returns the element itself or its nearest ancestor that matches, at most `height` levels up. */
  closest(predicate: (element: TreeElement) => boolean, height = Number.POSITIVE_INFINITY): TreeElement | undefined {
    if (predicate(this)) return this
    return height > 0 ? this.parent?.closest(predicate, height - 1) : undefined
  }

  /** Returns a new block that holds only this element. The caller puts it in the tree. */
  wrap(name: string): TreeElement {
    const wrapper = new TreeElement({ name, isBlock: true }, this.attributes, this.parent)
    wrapper.append(this)
    return wrapper
  }

  /** Returns the descendants that match and are not inside another match. */
  findOutermost(predicate: (element: TreeElement) => boolean, found: TreeElement[] = []): TreeElement[] {
    for (const node of this.nodes) {
      if (!isElement(node)) continue
      if (predicate(node)) found.push(node)
      else node.findOutermost(predicate, found)
    }
    return found
  }

  /** Calls `visit` for each descendant that is still to be written, in document order. */
  forEachShown(visit: (element: TreeElement) => void): void {
    for (const node of this.isBlank ? NO_NODES : this.nodes) {
      if (!isElement(node) || node.isDropped || node.isBlank) continue
      visit(node)
      if (!node.isDropped) node.forEachShown(visit)
    }
  }

  findAll(predicate: (element: TreeElement) => boolean): TreeElement[] {
    const found: TreeElement[] = []
    this.find((element) => {
      if (predicate(element)) found.push(element)
      return false
    })
    return found
  }
}

export const isElement = (node: TreeNode): node is TreeElement => node instanceof TreeElement

export const isNamed =
  (...names: string[]): ((element: TreeElement) => boolean) =>
  ({ name }) =>
    names.includes(name)

export const isHeading = ({ name }: TreeElement): boolean => name.length === 2 && name >= 'h1' && name <= 'h6'
