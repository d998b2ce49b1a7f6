import type { ContentHeading, MainContent } from '../../../model/preview.ts'
import type { MarkdownAndText } from './inline.ts'

export type WrittenContent = MarkdownAndText & Partial<Pick<MainContent, 'images' | 'headings'>>

/** Nesting is limited, because every line repeats the prefixes of all the quotations and lists around it. */
const MAX_NESTING = 16
/** The limit on the total length of those prefixes. Beyond it, blocks are written without a prefix. */
const MAX_PREFIX_CHARACTERS = 8_000_000

/** A quotation or a list item, with the prefix of its first line and the prefix of its other lines. */
interface BlockContainer {
  first: string
  rest: string
  /** The list that an item belongs to. */
  list?: object
  isBegun?: boolean
}

/** Writes blocks in sequence, inside the quotations and lists that are open. */
export class BlockWriter {
  readonly #markdown: string[] = []
  readonly #text: string[] = []
  readonly #containers: BlockContainer[] = []
  /** The lists that the last block was in. */
  #lastLists: (object | undefined)[] = []
  readonly #headings: ContentHeading[] = []
  /** The length of the Markdown so far, with the line break that follows it. */
  #length = 0
  #budget = MAX_PREFIX_CHARACTERS

  get isInItem(): boolean {
    return this.#containers.at(-1)?.list !== undefined
  }

  get isEmpty(): boolean {
    return this.#markdown.length === 0
  }

  inQuotation(write: () => void): void {
    this.#inside({ first: '> ', rest: '> ' }, write)
  }

  /** Returns whether anything was written in the item. */
  inItem(list: object, mark: string, write: () => void): boolean {
    const { length } = this.#markdown
    this.#inside({ first: mark, rest: ' '.repeat(mark.length), list }, write)
    return this.#markdown.length > length
  }

  add({ markdown, text }: MarkdownAndText, headingLevel = 0): void {
    const lines = this.#containers.length > 0 ? markdown.split('\n') : []
    this.#budget -= lines.length * this.#containers.reduce((sum, { rest }) => sum + rest.length, 0)
    const containers = this.#budget > 0 ? this.#containers : []
    const fresh = containers.find(({ isBegun }) => !isBegun)
    const begun = containers.filter(({ isBegun }) => isBegun)
    // A numbered list can follow a paragraph without a blank line only if it starts at 1 (CommonMark §5.2).
    const startsInnerList = begun.at(-1)?.list && /^(?:-|1\.) /.test(fresh?.first ?? '')
    const isTight = fresh?.list && (this.#lastLists.includes(fresh.list) || startsInnerList)
    const margin = (some: BlockContainer[]): string => some.map(({ rest }) => rest).join('')
    if (this.#markdown.length > 0 && !isTight) this.#addLines(margin(begun).trimEnd())
    if (headingLevel > 0 && text) this.#headings.push({ level: headingLevel, text, offset: this.#length })

    const first = containers.map(({ isBegun, first, rest }) => (isBegun ? rest : first)).join('')
    const rest = margin(containers)
    this.#addLines(
      first +
        (rest ? lines.map((line, at) => (at === 0 ? line : line ? rest + line : rest.trimEnd())).join('\n') : markdown),
    )
    if (text) this.#text.push(this.#text.length === 0 ? '' : isTight ? '\n' : '\n\n', text)
    for (const container of containers) container.isBegun = true
    this.#lastLists = containers.map(({ list }) => list)
  }

  get result(): WrittenContent {
    return { markdown: this.#markdown.join('\n'), text: this.#text.join(''), headings: this.#headings }
  }

  #addLines(lines: string): void {
    this.#markdown.push(lines)
    this.#length += lines.length + 1
  }

  #inside(container: BlockContainer, write: () => void): void {
    const fits = this.#containers.length < MAX_NESTING
    if (fits) this.#containers.push(container)
    write()
    if (fits) this.#containers.pop()
  }
}
