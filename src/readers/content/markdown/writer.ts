import { foldSpace } from '../../../text/clean.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { type Element, isElement, isHeading } from '../tree/parts.ts'
import { Addresses } from './addresses.ts'
import { codeBlock, isLineNumbers } from './code.ts'
import { escapeInline, escapeLineStart } from './escape.ts'
import { Footnotes, markdownOfNote, restoreNote } from './footnotes.ts'
import { type Formula, formulaOf, markdownOfFormula } from './formulas.ts'
import { Paragraph, type Style, type Written } from './inline.ts'
import { Output } from './output.ts'
import { type Grid, gridOf, tableOf } from './tables.ts'

const START = hashOf('start')
const STYLES = new Map<string, Style>(
  Object.entries({
    isBold: 'b strong',
    isItalic: 'i em var',
    isStruck: 'del s strike',
    isCode: 'code kbd samp tt',
  }).flatMap(([style, names]) => names.split(' ').map((name) => [name, { [style]: true }] as const)),
)

/** Walks a tree, and writes what is not dropped as Markdown and as plain text. */
class Writer {
  readonly #addresses: Addresses
  readonly #footnotes: Footnotes
  readonly #output = new Output()
  readonly #paragraph = new Paragraph()
  /** A heading, a cell and a footnote have one line, whatever blocks are in them. */
  #isOneLine = false
  #lastImage: string | undefined

  constructor(root: Element, base: URL | string) {
    this.#addresses = new Addresses(base)
    this.#footnotes = new Footnotes(root)
  }

  write(root: Element): Written {
    this.#block(root, {})
    for (const [note, number] of this.#footnotes.numbers) {
      restoreNote(note)
      const { markdown, text } = this.#oneLine(note, {})
      this.#output.add({ markdown: markdownOfNote(number, escapeLineStart(markdown) || '…'), text })
    }
    return this.#output.written
  }

  #parts({ parts }: Element, style: Style): void {
    for (const part of parts) {
      if (part.isDropped) continue
      if (isElement(part)) this.#element(part, style)
      else this.#paragraph.addText(part.text, this.#afforded(style))
    }
  }

  /** A link around blocks is written once in each. */
  #afforded(style: Style): Style {
    return style.href && !this.#addresses.spend(style.href) ? { ...style, href: undefined } : style
  }

  #element(element: Element, style: Style): void {
    const { name } = element
    if (this.#footnotes.numbers.has(element) || (name === 'td' && isLineNumbers(element))) return
    const formula = formulaOf(element)
    if (element.isBlank) this.#endParagraph()
    else if (formula) this.#formula(formula)
    else if (name === 'a') this.#link(element, style)
    else if (name === 'img') this.#image(element, style)
    else if (!element.isBlock) this.#parts(element, STYLES.has(name) ? { ...style, ...STYLES.get(name) } : style)
    else if (this.#isOneLine) this.#block(element, name === 'pre' ? { ...style, isCode: true } : style)
    else if (name === 'br' && !this.#paragraph.isAtLineStart) this.#paragraph.breakLine()
    else {
      this.#endParagraph()
      this.#structure(element, style)
    }
  }

  #structure(element: Element, style: Style): void {
    const { name } = element
    const grid = name === 'table' ? gridOf(element) : undefined
    if (isHeading(element)) this.#heading(element, style)
    else if (name === 'ul' || name === 'ol' || name === 'menu') this.#list(element, style)
    else if (name === 'li') this.#output.inItem(element.parent ?? element, '- ', () => this.#block(element, style))
    else if (name === 'blockquote') this.#output.inQuotation(() => this.#block(element, style))
    else if (name === 'pre') this.#add(codeBlock(element))
    else if (grid) this.#table(element, grid, style)
    else if (name === 'hr') this.#add({ markdown: this.#output.isInItem ? '***' : '---', text: '' })
    else if (name === 'figcaption') this.#block(element, { ...style, isItalic: true })
    else this.#block(element, name === 'dt' || name === 'summary' ? { ...style, isBold: true } : style)
  }

  #block(element: Element, style: Style): void {
    this.#endParagraph()
    this.#parts(element, style)
    this.#endParagraph()
  }

  #endParagraph(): void {
    if (this.#isOneLine) this.#paragraph.addText(' ', {})
    else this.#add(this.#paragraph.take())
  }

  #add(block: Written | undefined): void {
    if (block) this.#output.add(block)
  }

  #oneLine(element: Element, style: Style): Written {
    this.#isOneLine = true
    if (!element.isDropped) this.#parts(element, style)
    this.#isOneLine = false
    return this.#paragraph.take(true) ?? { markdown: '', text: '' }
  }

  #heading(heading: Element, style: Style): void {
    const { markdown, text } = this.#oneLine(heading, style)
    // A # at its end would be taken for a closing mark.
    if (markdown)
      this.#add({
        markdown: `${'#'.repeat(Number(heading.name[1]))} ${markdown.replace(/(?<=^| )#(?=#*$)/, '\\#')}`,
        text,
      })
  }

  #list(list: Element, style: Style): void {
    let number = Math.min(Math.abs(Number.parseInt(list.attribute(START) ?? '', 10)) || 1, 1e8)
    for (const part of list.parts) {
      if (part.isDropped) continue
      if (!isElement(part)) this.#paragraph.addText(part.text, this.#afforded(style))
      else if (part.name !== 'li') this.#element(part, style)
      else if (!this.#footnotes.numbers.has(part)) {
        this.#endParagraph()
        const mark = list.name === 'ol' ? `${number}. ` : '- '
        if (this.#output.inItem(list, mark, () => this.#block(part, style))) number++
      }
    }
    this.#endParagraph()
  }

  #table(table: Element, grid: Grid, style: Style): void {
    for (const child of table.children) if (child.name === 'caption' && !child.isDropped) this.#block(child, style)
    const none = { markdown: '', text: '' }
    this.#add(tableOf(grid, (cell) => (cell.parent?.isDropped ? none : this.#oneLine(cell, style))))
  }

  #link(link: Element, style: Style): void {
    const number = this.#footnotes.refer(link)
    if (number) this.#paragraph.addWritten({ markdown: `[^${number}]`, text: '' })
    else this.#parts(link, { ...style, href: this.#addresses.link(link) })
  }

  #image(image: Element, style: Style): void {
    const src = this.#addresses.image(image)
    // A lazy picture is often there once more, for browsers with no scripts.
    if (!src || (src === this.#lastImage && image.parent?.name === 'noscript')) return
    this.#lastImage = src
    const alt = escapeInline(foldSpace(image.attribute(Attribute.alt) ?? ''))
    this.#paragraph.addWritten({ markdown: `![${alt}](${src})`, text: '' }, this.#afforded(style).href)
  }

  #formula({ tex, isDisplayed: wantsLine }: Formula): void {
    if (!tex) return
    const isDisplayed = wantsLine && !this.#isOneLine
    if (isDisplayed) this.#endParagraph()
    this.#paragraph.addWritten({ markdown: markdownOfFormula({ tex, isDisplayed }), text: tex })
    if (isDisplayed) this.#endParagraph()
  }
}

/** GitHub-flavoured Markdown, with every address absolute and no HTML left in it, and the same as plain text. */
export const write = (root: Element, base: URL | string): Written => new Writer(root, base).write(root)
