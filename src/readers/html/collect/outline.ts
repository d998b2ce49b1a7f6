import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute, hashOf } from '../scan/names.ts'
import type { PageSource, Slice } from '../scan/source.ts'
import { isSpace, readTagAt } from '../scan/tag.ts'
import { Role } from './roles.ts'

const OPEN = -1
const LABELS = ['aria-label', 'title'].map(hashOf)
/** The fewest digits that a date can have, as in "3 May '26". */
const MIN_DATE_DIGITS = 3

/** The text between two tags, without leading or trailing whitespace. */
class TextRun {
  readonly start: number
  readonly end: number
  readonly isAfterSpace: boolean
  readonly region: Region
  text: string | undefined = undefined

  constructor(start: number, end: number, isAfterSpace: boolean, region: Region) {
    this.start = start
    this.end = end
    this.isAfterSpace = isAfterSpace
    this.region = region
  }
}

/** A range of the page's visible text. It is decoded only when a field reads it. */
export class TextRange {
  /** `offset` and `length` are measured in bytes of visible text. */
  readonly offset: number
  length = 0
  readonly #outline: Outline
  /** The indexes of its first run, and of the run after its last. */
  readonly #from: number
  #to = OPEN
  #text: string | undefined

  constructor(outline: Outline) {
    this.#outline = outline
    this.#from = outline.runs.length
    this.offset = outline.length
  }

  get isOpen(): boolean {
    return this.#to === OPEN
  }

  get text(): string {
    if (this.#text !== undefined || this.isOpen) return this.#text ?? ''
    let text = ''
    for (let index = this.#from; index < this.#to; index++) {
      const run = this.#outline.runs[index] as TextRun
      text += text && run.isAfterSpace ? ` ${this.#outline.textOf(run)}` : this.#outline.textOf(run)
    }
    this.#text = collapseWhitespace(text)
    return this.#text
  }

  /** Returns the text of each run in the range, with the run's region. */
  pieces(from = this.#from, to = this.#to): { text: string; region: Region }[] {
    const runs = this.#outline.runs.slice(from, Math.max(from, to))
    return runs
      .map((run) => ({ text: collapseWhitespace(this.#outline.textOf(run)), region: run.region }))
      .filter(({ text }) => text)
  }

  /** The text with a space in place of every tag, because pages often leave the spacing to CSS. */
  get spacedText(): string {
    if (this.#to === this.#from + 1) return this.text.replaceAll(' ,', ',')
    return this.pieces()
      .map(({ text }) => text)
      .join(' ')
      .replaceAll(' ,', ',')
  }

  /** Returns the last few words of this range that come before `inner`. */
  textUpTo(inner: TextRange): string {
    const pieces = this.pieces(Math.max(this.#from, inner.#from - 4), inner.#from)
    return pieces.map(({ text }) => `${text.slice(-100)} `).join('')
  }

  /**
   * Whether the range has enough digits to contain a date. This test reads raw bytes, so the search for dates need not
   * decode most of the page. It also counts the UTF-8 lead bytes of other scripts' digits: 0xD9 (Arabic), 0xDB
   * (Persian), 0xE0 (Indic and Thai) and 0xEF (fullwidth).
   */
  get mayHaveDate(): boolean {
    const { runs, source } = this.#outline
    let digits = 0
    for (let index = this.#from; index < this.#to; index++) {
      const { start, end } = runs[index] as TextRun
      for (let at = start; at < end; at++) {
        const byte = source.bytes[at] as number
        const isDigit =
          (byte >= 0x30 && byte <= 0x39) || byte === 0xd9 || byte === 0xdb || byte === 0xe0 || byte === 0xef
        if (isDigit && ++digits === MIN_DATE_DIGITS) return true
      }
    }
    return false
  }

  close(): void {
    this.#to = this.#outline.runs.length
    this.length = this.#outline.length - this.offset
  }
}

/** An element that has a role, judging by its tag or attributes. Other elements are not recorded. */
export class Region extends TextRange {
  readonly parent: Region | undefined
  readonly tag: string
  readonly roles: number
  /** The roles of this region and of all its ancestors. */
  readonly inheritedRoles: number
  href: Slice | undefined = undefined
  /** The position of a link's tag. The tag is parsed again for attributes that are rarely needed. */
  tagStart = 0
  /** A date's `datetime`, `content` or `title`. */
  datetime: Slice | undefined = undefined

  constructor(outline: Outline, parent: Region | undefined, tag: string, roles: number) {
    super(outline)
    this.parent = parent
    this.tag = tag
    this.roles = roles
    this.inheritedRoles = roles | (parent?.inheritedRoles ?? 0)
  }

  /** A link's `aria-label` or `title`. */
  get label(): Slice | undefined {
    return this.href && readTagAt(this.href.source, this.tagStart).firstOf(LABELS)
  }

  get rel(): Slice | undefined {
    return this.href && readTagAt(this.href.source, this.tagStart).slice(Attribute.rel)
  }

  /** Returns this region or its nearest ancestor that has one of `roles`. */
  closest(roles: number): Region | undefined {
    let region: Region | undefined = this.inheritedRoles & roles ? this : undefined
    while (region && !(region.roles & roles)) region = region.parent
    return region
  }

  contains(other: Region | undefined): boolean {
    let region = other
    while (region && region !== this) region = region.parent
    return region === this
  }
}

/** The text from one block boundary to the next: a paragraph, a cell, a list item. */
export class TextLine extends TextRange {
  /** The region of its first word. */
  readonly region: Region
  linkLength = 0

  constructor(outline: Outline, region: Region) {
    super(outline)
    this.region = region
  }
}

/** The page's visible text, with the lines and regions that cover it. */
export class Outline {
  readonly source: PageSource
  readonly runs: TextRun[] = []
  readonly regions: Region[] = []
  readonly lines: TextLine[] = []
  length = 0
  current: Region = new Region(this, undefined, 'html', 0)
  #line: TextLine | undefined
  #isAfterSpace = false

  constructor(source: PageSource) {
    this.source = source
  }

  textOf(run: TextRun): string {
    run.text ??= this.source.text(run.start, run.end)
    return run.text
  }

  addText(from: number, to: number): void {
    const { bytes } = this.source
    let start = from
    while (start < to && isSpace(bytes[start] as number)) start++
    this.#isAfterSpace ||= start > from
    if (start === to) return
    let end = to
    while (isSpace(bytes[end - 1] as number)) end--

    this.#line ??= new TextLine(this, this.current)
    this.runs.push(new TextRun(start, end, this.#isAfterSpace, this.current))
    this.#isAfterSpace = end < to
    this.length += end - start
    if (this.current.inheritedRoles & Role.link) this.#line.linkLength += end - start
  }

  endLine(): void {
    if (!this.#line) return
    this.#line.close()
    this.lines.push(this.#line)
    this.#line = undefined
    this.#isAfterSpace = true
  }

  openRegion(tag: string, roles: number): Region {
    this.current = new Region(this, this.current, tag, roles)
    this.regions.push(this.current)
    return this.current
  }

  closeRegion(): void {
    this.current.close()
    this.current = this.current.parent ?? this.current
  }
}
