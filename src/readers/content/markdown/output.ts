import type { MarkdownAndText } from './inline.ts'

/** Quotations and lists nest no deeper, since every line repeats the marks of all that are around it. */
const MAX_NESTING = 10
/** In characters, of those marks on all lines together. Past it, blocks are written at the margin. */
const MAX_MARGINS = 8_000_000

/** A quotation or a list's item: what stands before its first line, and before the others. */
interface BlockContainer {
  first: string
  rest: string
  /** For an item: its list. */
  list?: object
  isBegun?: boolean
}

/** Sets blocks under one another, inside the quotations and lists that are open. */
export class BlockWriter {
  readonly #markdown: string[] = []
  readonly #text: string[] = []
  readonly #frames: BlockContainer[] = []
  /** The lists that the last block was in. */
  #lastLists: (object | undefined)[] = []
  #room = MAX_MARGINS

  get isInItem(): boolean {
    return this.#frames.at(-1)?.list !== undefined
  }

  inQuotation(write: () => void): void {
    this.#inside({ first: '> ', rest: '> ' }, write)
  }

  /** Gives whether anything was written in it. */
  inItem(list: object, mark: string, write: () => void): boolean {
    const { length } = this.#markdown
    this.#inside({ first: mark, rest: ' '.repeat(mark.length), list }, write)
    return this.#markdown.length > length
  }

  add({ markdown, text }: MarkdownAndText): void {
    const lines = markdown.split('\n')
    this.#room -= lines.length * this.#frames.reduce((sum, { rest }) => sum + rest.length, 0)
    const frames = this.#room > 0 ? this.#frames : []
    const fresh = frames.find(({ isBegun }) => !isBegun)
    const begun = frames.filter(({ isBegun }) => isBegun)
    // Only a list that starts at 1 may follow a paragraph with no blank line between.
    const startsInnerList = begun.at(-1)?.list && /^(?:-|1\.) /.test(fresh?.first ?? '')
    const isTight = fresh?.list && (this.#lastLists.includes(fresh.list) || startsInnerList)
    const margin = (some: BlockContainer[]): string => some.map(({ rest }) => rest).join('')
    if (this.#markdown.length > 0 && !isTight) this.#markdown.push(margin(begun).trimEnd())

    const first = frames.map(({ isBegun, first, rest }) => (isBegun ? rest : first)).join('')
    const rest = margin(frames)
    this.#markdown.push(
      first +
        (rest ? lines.map((line, at) => (at === 0 ? line : line ? rest + line : rest.trimEnd())).join('\n') : markdown),
    )
    if (text) this.#text.push(this.#text.length === 0 ? '' : isTight ? '\n' : '\n\n', text)
    for (const frame of frames) frame.isBegun = true
    this.#lastLists = frames.map(({ list }) => list)
  }

  get result(): MarkdownAndText {
    return { markdown: this.#markdown.join('\n'), text: this.#text.join('') }
  }

  #inside(frame: BlockContainer, write: () => void): void {
    const fits = this.#frames.length < MAX_NESTING
    if (fits) this.#frames.push(frame)
    write()
    if (fits) this.#frames.pop()
  }
}
