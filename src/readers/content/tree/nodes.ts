import type { ElementKind } from '../../html/scan/elements.ts'
import { Attribute } from '../../html/scan/names.ts'
import type { PageSource } from '../../html/scan/source.ts'
import { containsWord, isSpace } from '../../html/scan/tag.ts'

// What a page has thousands of is made by a constructor, and not by a literal: see docs/architecture.md.

/** The text between two tags. */
export class TextNode {
  readonly text: string
  /** It is no part of the content, and is not written. */
  isDropped = false

  constructor(text: string) {
    this.text = text
  }
}

const HASH = 0x23
const NO_NODES: TreeNode[] = []
const listOf = (...nodes: TreeNode[]): TreeNode[] => nodes

export type TreeNode = TreeElement | TextNode

/** The attributes of a whole page, three numbers each: the hash of its name, and where its value starts and ends. */
export interface AttributeTable {
  source: PageSource
  entries: number[]
}

/** An element and what it holds. Its attributes stay in the page's bytes until they are asked for. */
export class TreeElement {
  /** Empty for one that nothing here knows. */
  readonly name: string
  readonly isBlock: boolean
  readonly parent: TreeElement | undefined
  nodes: readonly TreeNode[] = NO_NODES
  readonly attributes: AttributeTable
  readonly attributesStart: number
  attributesEnd: number
  isDropped = false
  /** A block with nothing left to write. It still parts what stands before it from what follows. */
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

  /** By the hash of its name. One with no value gives `''`. */
  attribute(name: number): string | undefined {
    const { source, entries } = this.attributes
    const at = this.#indexOf(name)
    return at === undefined ? undefined : source.attribute(entries[at + 1] as number, entries[at + 2] as number)
  }

  /** Whether a link leads to a place on this page, or away. Nothing is decoded. */
  get linkKind(): 'within' | 'away' | undefined {
    const at = this.name === 'a' ? this.#indexOf(Attribute.href) : undefined
    if (at === undefined) return undefined
    const { source, entries } = this.attributes
    for (let position = entries[at + 1] as number; position < (entries[at + 2] as number); position++) {
      if (!isSpace(source.bytes[position] as number)) return source.bytes[position] === HASH ? 'within' : 'away'
    }
    return 'away'
  }

  /** Whether its classes hold a word, in any case. Nothing is decoded. */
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

  /** All its text as it is written, dropped or not. */
  get text(): string {
    let text = ''
    for (const node of this.nodes) text += node.text
    return text
  }

  /** The first element inside it that passes, no more than `depth` levels down. */
  find(predicate: (element: TreeElement) => boolean, depth = Number.POSITIVE_INFINITY): TreeElement | undefined {
    for (const node of this.nodes) {
      if (!isElement(node)) continue
      const found = predicate(node) ? node : depth > 1 && node.find(predicate, depth - 1)
      if (found) return found
    }
    return undefined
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
