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

  constructor(text: string) {
    this.text = text
  }
}

const HASH = 0x23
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
  /** The tag name, or an empty string for an unknown element. */
  readonly name: string
  readonly isBlock: boolean
  parent: TreeElement | undefined
  nodes: readonly TreeNode[] = NO_NODES
  readonly attributes: AttributeTable
  readonly attributesStart: number
  attributesEnd: number
  isDropped = false
  /** Whether this block has nothing left to write. It still separates the text before it from the text after it. */
  isBlank = false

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

  /** Whether the class attribute contains `word`, ignoring case. This reads raw bytes, to avoid decoding it. */
  classContains(word: string): boolean {
    const { source, entries } = this.attributes
    const at = this.#indexOf(Attribute.class)
    return at !== undefined && containsWord(source.bytes, entries[at + 1] as number, entries[at + 2] as number, word)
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

export const isHeading = ({ name }: TreeElement): boolean => name.length === 2 && name >= 'h1' && name <= 'h6'
