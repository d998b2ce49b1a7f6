import type { ElementKind } from '../../html/scan/elements.ts'
import { Attribute } from '../../html/scan/names.ts'
import type { Source } from '../../html/scan/source.ts'
import { holds, isSpace } from '../../html/scan/tag.ts'

// What a page has thousands of is made by a constructor, and not by a literal: see docs/architecture.md.

/** The text between two tags. */
export class Run {
  readonly text: string
  /** It is no part of the content, and is not written. */
  isDropped = false

  constructor(text: string) {
    this.text = text
  }
}

const HASH = 0x23
const NO_PARTS: Part[] = []
const listOf = (...parts: Part[]): Part[] => parts

export type Part = Element | Run

/** The attributes of a whole page, three numbers each: the hash of its name, and where its value starts and ends. */
export interface Attributes {
  source: Source
  places: number[]
}

/** An element and what it holds. Its attributes stay in the page's bytes until they are asked for. */
export class Element {
  /** Empty for one that nothing here knows. */
  readonly name: string
  readonly isBlock: boolean
  readonly parent: Element | undefined
  parts: readonly Part[] = NO_PARTS
  readonly attributes: Attributes
  readonly firstPlace: number
  endPlace: number
  isDropped = false
  /** A block with nothing left to write. It still parts what stands before it from what follows. */
  isBlank = false

  constructor({ name, isBlock }: Pick<ElementKind, 'name' | 'isBlock'>, attributes: Attributes, parent?: Element) {
    this.name = name
    this.isBlock = isBlock
    this.parent = parent
    this.attributes = attributes
    this.firstPlace = this.endPlace = attributes.places.length
  }

  append(part: Part): void {
    if (this.parts === NO_PARTS) this.parts = listOf(part)
    else (this.parts as Part[]).push(part)
  }

  #placeOf(name: number): number | undefined {
    for (let at = this.firstPlace; at < this.endPlace; at += 3) if (this.attributes.places[at] === name) return at
    return undefined
  }

  /** By the hash of its name. One with no value gives `''`. */
  attribute(name: number): string | undefined {
    const { source, places } = this.attributes
    const at = this.#placeOf(name)
    return at === undefined ? undefined : source.attribute(places[at + 1] as number, places[at + 2] as number)
  }

  /** Whether a link leads to a place on this page, or away. Nothing is decoded. */
  get leads(): 'within' | 'away' | undefined {
    const at = this.name === 'a' ? this.#placeOf(Attribute.href) : undefined
    if (at === undefined) return undefined
    const { source, places } = this.attributes
    for (let place = places[at + 1] as number; place < (places[at + 2] as number); place++) {
      if (!isSpace(source.bytes[place] as number)) return source.bytes[place] === HASH ? 'within' : 'away'
    }
    return 'away'
  }

  /** Whether its classes hold a word, in any case. Nothing is decoded. */
  mentions(word: string): boolean {
    const { source, places } = this.attributes
    const at = this.#placeOf(Attribute.class)
    return at !== undefined && holds(source.bytes, places[at + 1] as number, places[at + 2] as number, word)
  }

  get classes(): string {
    return this.attribute(Attribute.class) ?? ''
  }

  get children(): Element[] {
    return this.parts.filter(isElement)
  }

  /** All its text as it is written, dropped or not. */
  get text(): string {
    let text = ''
    for (const part of this.parts) text += part.text
    return text
  }

  /** The first element inside it that passes, no more than `depth` levels down. */
  find(passes: (element: Element) => boolean, depth = Number.POSITIVE_INFINITY): Element | undefined {
    for (const part of this.parts) {
      if (!isElement(part)) continue
      const found = passes(part) ? part : depth > 1 && part.find(passes, depth - 1)
      if (found) return found
    }
    return undefined
  }

  findAll(passes: (element: Element) => boolean): Element[] {
    const found: Element[] = []
    this.find((element) => {
      if (passes(element)) found.push(element)
      return false
    })
    return found
  }
}

export const isElement = (part: Part): part is Element => part instanceof Element

export const isHeading = ({ name }: Element): boolean => name.length === 2 && name >= 'h1' && name <= 'h6'
