import type { MicrodataItem } from '../metadata/microdata.ts'
import { type ElementKind, KIND_COUNT } from '../scan/elements.ts'
import { LIMITS } from './findings.ts'
import { Role } from './roles.ts'

const MAX_SEARCH = 16

export interface OpenElement {
  /** The hash of the tag name. */
  name: number
  kind: ElementKind
  hasRegion: boolean
  /** The microdata item that its content belongs to. */
  item: MicrodataItem | undefined
}

/** A simplified stack of open elements (HTML §13.2.4.3), which also handles omitted end tags. */
export class OpenElements {
  readonly #stack: OpenElement[] = []
  readonly #counts = new Uint16Array(KIND_COUNT)
  readonly #onEnd: (element: OpenElement) => void

  constructor(onEnd: (element: OpenElement) => void) {
    this.#onEnd = onEnd
  }

  get top(): OpenElement | undefined {
    return this.#stack.length > 0 ? this.#stack[this.#stack.length - 1] : undefined
  }

  get isFull(): boolean {
    return this.#stack.length >= LIMITS.depth
  }

  has(kind: ElementKind): boolean {
    return (this.#counts[kind.id] as number) > 0
  }

  push(element: OpenElement): void {
    this.#stack.push(element)
    ;(this.#counts[element.kind.id] as number)++
  }

  /** Closes the elements that a start tag implicitly ends, as `<li>` ends the previous item. */
  endImpliedBy({ impliedEnds }: ElementKind): void {
    if (impliedEnds.length === 0) return
    for (let top = this.top; top && impliedEnds.includes(top.kind.name); top = this.top) this.#pop()
  }

  end(name: number, kind: ElementKind): void {
    const stack = this.#stack
    const isHeading = kind.roles === Role.heading
    if (!isHeading && !this.has(kind)) return
    // Any heading's end tag closes any heading, and unknown elements share one count. The counts therefore cannot tell
    // whether a match is open, so the search is bounded to keep stray end tags cheap.
    const last = isHeading || kind.id === 0 ? Math.max(0, stack.length - MAX_SEARCH) : 0
    for (let index = stack.length - 1; index >= last; index--) {
      const open = stack[index] as OpenElement
      if (open.kind === kind ? kind.id !== 0 || open.name === name : isHeading && open.kind.roles === Role.heading) {
        while (stack.length > index) this.#pop()
        return
      }
      // A stray </span> or </p> does not close anything outside its own block.
      if (open.kind.isBlock && (kind.name === 'span' || kind.name === 'p')) return
    }
  }

  endAll(): void {
    while (this.#stack.length > 0) this.#pop()
  }

  #pop(): void {
    const element = this.#stack.pop() as OpenElement
    ;(this.#counts[element.kind.id] as number)--
    this.#onEnd(element)
  }
}
