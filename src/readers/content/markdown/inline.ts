import { escapeInline, escapeLineStart } from './escape.ts'

/** The formatting of a piece of a paragraph. */
export interface InlineStyle {
  isBold?: boolean
  isItalic?: boolean
  isStruck?: boolean
  isCode?: boolean
  /** Replaces each character, to raise or lower it. */
  shift?: (text: string) => string
  /** The link's absolute URL, escaped for Markdown. */
  href?: string
}

export interface MarkdownAndText {
  markdown: string
  text: string
}

interface InlinePiece {
  text: string
  marks: string
  href: string | undefined
  /** Ready-made Markdown for a piece that is not text: an image, a formula or a footnote marker. */
  markdown?: string
}

const CODE = '`'
const COLLAPSIBLE_SPACE = /\s{2,}|[^\S ]/g
const PUNCTUATION = /[\p{P}\p{S}\p{Cs}]/u
const SPACE_OR_PUNCTUATION = /^$|[\s\p{P}$+<=>^`|~]/u
/** Matches code that could end a link's text or a table cell even inside backticks. */
const UNSAFE_CODE = /\]:|\\\|/

const marksOf = ({ isBold, isItalic, isStruck, isCode }: InlineStyle): string =>
  isCode ? CODE : isStruck ? '~~' : `${isBold ? '**' : ''}${isItalic ? '*' : ''}`

/** Returns a fence that is longer than any run of backticks in the code. */
export const fenceFor = (code: string, minLength: number): string =>
  CODE.repeat((code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), minLength))

function codeSpan(code: string): string {
  const fence = fenceFor(code, 1)
  const pad = fence.length > 1 ? ' ' : ''
  return `${fence}${pad}${code}${pad}${fence}`
}

/** Omits delimiters that CommonMark's flanking rules (§6.2) would show literally, such as those in `a**"b"**c`. */
function emphasise(inner: string, marks: string, before: string, after: string): string {
  const opens = !/[*~]/.test(before) && (!PUNCTUATION.test(inner[0] ?? '') || SPACE_OR_PUNCTUATION.test(before))
  const closes = !PUNCTUATION.test(inner.at(-1) ?? '') || SPACE_OR_PUNCTUATION.test(after)
  return opens && closes ? `${marks}${inner}${marks}` : inner
}

function markdownOfPiece({ text, marks, markdown }: InlinePiece, before: string, after: string): string {
  if (markdown !== undefined) return markdown
  const inner = text.trim()
  if (!marks || !inner || (marks === CODE && UNSAFE_CODE.test(inner))) return escapeInline(text)
  const [lead, trail] = [text[0] === ' ' ? ' ' : '', text.at(-1) === ' ' ? ' ' : '']
  const marked =
    marks === CODE ? codeSpan(inner) : emphasise(escapeInline(inner), marks, lead || before, trail || after)
  return `${lead}${marked}${trail}`
}

function markdownOfLine(pieces: readonly InlinePiece[]): string {
  const written: string[] = []
  const add = (markdown: string): void => {
    const last = written.at(-1) ?? ''
    if (!markdown) return
    // A `!` before a link would make it an image. A `(` or `:` after a footnote marker would make it a link.
    if (markdown[0] === '[' && last.endsWith('!')) written[written.length - 1] = `${last.slice(0, -1)}\\!`
    written.push(last.startsWith('[^') && /^[(:]/.test(markdown) ? `\\${markdown}` : markdown)
  }
  pieces.forEach((piece, index) => {
    const next = pieces[index + 1]
    if (piece.href && piece.href !== pieces[index - 1]?.href) add('[')
    const endsLink = piece.href && piece.href !== next?.href
    const after = endsLink || next?.href !== piece.href ? ']' : ((next?.markdown ?? next?.text)?.[0] ?? '')
    add(markdownOfPiece(piece, written.at(-1)?.at(-1) ?? '', after))
    if (endsLink) add(`](${piece.href})`)
  })
  return written.join('')
}

/** Collects the pieces of one paragraph, and collapses whitespace as a browser does. */
export class Paragraph {
  #lines: InlinePiece[][] = []
  #line: InlinePiece[] = []
  #wantsSpace = false
  /** Markdown to write before the next piece, even if that is in a later block: the tick of a task. */
  prefix: string | undefined

  /** Whether the current line is empty. */
  get isAtLineStart(): boolean {
    return this.#line.length === 0
  }

  addText(written: string, style: InlineStyle): void {
    // Webflow fills an empty paragraph with a zero-width joiner.
    if (written === '\u200d' && this.isAtLineStart) return
    const folded = written === ' ' ? written : written.replace(COLLAPSIBLE_SPACE, ' ')
    const text = style.shift ? style.shift(folded.trim()) : folded.trim()
    this.#wantsSpace ||= folded[0] === ' '
    if (!text) return
    this.#add({ text, marks: marksOf(style), href: style.href })
    this.#wantsSpace = folded.at(-1) === ' '
  }

  addMarkdown({ markdown, text }: MarkdownAndText, href?: string): void {
    this.#add({ text, markdown, marks: '', href })
    this.#wantsSpace = false
  }

  breakLine(): void {
    if (this.#line.length === 0) return
    this.#lines.push(this.#line)
    this.#line = []
  }

  /** Returns the paragraph and resets it. Set `isWithinLine` for a heading or a cell, which does not start a line. */
  take(isWithinLine = false): MarkdownAndText | undefined {
    this.breakLine()
    const lines = this.#lines
    if (lines.length === 0) return undefined
    this.#lines = []
    const texts = lines.map((line) => line.map(({ text }) => text).join(''))
    const markdownOf = (line: InlinePiece[]): string =>
      line[0]?.markdown === undefined && !isWithinLine ? escapeLineStart(markdownOfLine(line)) : markdownOfLine(line)
    return {
      markdown: lines.map(markdownOf).join('  \n'),
      text: texts
        .map((text) => (text.includes('  ') ? text.replace(COLLAPSIBLE_SPACE, ' ') : text).trim())
        .filter(Boolean)
        .join('\n'),
    }
  }

  #add(piece: InlinePiece): void {
    if (this.prefix) {
      this.#line.push({ text: this.prefix, markdown: this.prefix, marks: '', href: undefined })
      this.prefix = undefined
      this.#wantsSpace = true
    }
    const last = this.#line.at(-1)
    const space = this.#wantsSpace && last ? ' ' : ''
    const isText = piece.markdown === undefined && last?.markdown === undefined
    if (last && isText && last.marks === piece.marks && last.href === piece.href) last.text += space + piece.text
    else {
      if (space) this.#line.push({ text: space, marks: '', href: last?.href === piece.href ? piece.href : undefined })
      this.#line.push(piece)
    }
  }
}
