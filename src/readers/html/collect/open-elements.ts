import type { MicrodataItem } from '../metadata/microdata.ts'
import { type ElementKind, KIND_COUNT } from '../scan/elements.ts'
import { LIMITS } from './findings.ts'
import { Role } from './roles.ts'

const MAX_SEARCH = 16

export interface OpenElement {
  /** The hash of its name. */
  name: number
  kind: ElementKind
  hasRegion: boolean
  /** The microdata item that its content belongs to. */
  item: MicrodataItem | undefined
}

/** The elements that have begun and not ended, with the end tags that HTML lets a page leave out. */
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

  /** Ends what a start tag implies the end of, as `<li>` does the item before it. */
  endImpliedBy({ impliedEnds }: ElementKind): void {
    if (impliedEnds.length === 0) return
    for (let top = this.top; top && impliedEnds.includes(top.kind.name); top = this.top) this.#pop()
  }

  end(name: number, kind: ElementKind): void {
    const stack = this.#stack
    const isHeading = kind.roles === Role.heading
    if (!isHeading && !this.has(kind)) return
    // The counts do not tell whether these are open, so the search for them is kept short.
    const last = isHeading || kind.id === 0 ? Math.max(0, stack.length - MAX_SEARCH) : 0
    for (let index = stack.length - 1; index >= last; index--) {
      const open = stack[index] as OpenElement
      if (open.kind === kind ? kind.id !== 0 || open.name === name : isHeading && open.kind.roles === Role.heading) {
        while (stack.length > index) this.#pop()
        return
      }
      // A stray </span> does not reach out of the block that it stands in.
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
