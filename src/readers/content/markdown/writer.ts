import type { ContentPlan } from '../../../model/plan.ts'
import type { ContentImage } from '../../../model/preview.ts'
import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { isElement, isHeading, type TreeElement } from '../tree/nodes.ts'
import { isLineNumbers, renderCodeBlock } from './code.ts'
import { escapeInline, escapeLineStart } from './escape.ts'
import { Footnotes, markdownOfNote, restoreNote } from './footnotes.ts'
import { markdownOfFormula, readFormula, type TexFormula } from './formulas.ts'
import { type InlineStyle, type MarkdownAndText, Paragraph } from './inline.ts'
import { BlockWriter, type WrittenContent } from './output.ts'
import { buildGrid, type Grid, renderTable } from './tables.ts'
import { UrlResolver } from './urls.ts'

const START = hashOf('start')
const STYLES = new Map<string, InlineStyle>(
  Object.entries({
    isBold: 'b strong',
    isItalic: 'i em var',
    isStruck: 'del s strike',
    isCode: 'code kbd samp tt',
  }).flatMap(([style, names]) => names.split(' ').map((name) => [name, { [style]: true }] as const)),
)

export type WriterOptions = Pick<ContentPlan, 'hasLinks' | 'hasImages'>

/** Walks a tree, and writes what is not dropped as Markdown and as plain text. */
class Writer {
  readonly #options: WriterOptions
  readonly #images: ContentImage[] = []
  readonly #urls: UrlResolver
  readonly #footnotes: Footnotes
  readonly #output = new BlockWriter()
  readonly #paragraph = new Paragraph()
  /** A heading, a cell or a footnote is written on one line, even if it contains blocks. */
  #isOneLine = false
  #lastImage: string | undefined

  constructor(root: TreeElement, base: URL | string, options: WriterOptions) {
    this.#options = options
    this.#urls = new UrlResolver(base)
    this.#footnotes = new Footnotes(root)
  }

  write(root: TreeElement): WrittenContent {
    this.#block(root, {})
    for (const [note, number] of this.#footnotes.numbers) {
      restoreNote(note)
      const { markdown, text } = this.#oneLine(note, {})
      this.#output.add({ markdown: markdownOfNote(number, escapeLineStart(markdown) || '…'), text })
    }
    return { ...this.#output.result, images: this.#images }
  }

  #children({ nodes }: TreeElement, style: InlineStyle): void {
    for (const node of nodes) {
      if (node.isDropped) continue
      if (isElement(node)) this.#element(node, style)
      else this.#paragraph.addText(node.text, this.#withinUrlBudget(style))
    }
  }

  /** A link around several blocks is repeated in each, so every use is charged to the budget. */
  #withinUrlBudget(style: InlineStyle): InlineStyle {
    return style.href && !this.#urls.spend(style.href) ? { ...style, href: undefined } : style
  }

  #element(element: TreeElement, style: InlineStyle): void {
    const { name } = element
    if (this.#footnotes.numbers.has(element) || (name === 'td' && isLineNumbers(element))) return
    const formula = readFormula(element)
    if (element.isBlank) this.#endParagraph()
    else if (formula) this.#formula(formula)
    else if (name === 'a') this.#link(element, style)
    else if (name === 'img') this.#image(element, style)
    else if (!element.isBlock) this.#children(element, STYLES.has(name) ? { ...style, ...STYLES.get(name) } : style)
    else if (this.#isOneLine) this.#block(element, name === 'pre' ? { ...style, isCode: true } : style)
    else if (name === 'br' && !this.#paragraph.isAtLineStart) this.#paragraph.breakLine()
    else {
      this.#endParagraph()
      this.#structure(element, style)
    }
  }

  #structure(element: TreeElement, style: InlineStyle): void {
    const { name } = element
    const grid = name === 'table' ? buildGrid(element) : undefined
    if (isHeading(element)) this.#heading(element, style)
    else if (name === 'ul' || name === 'ol' || name === 'menu') this.#list(element, style)
    else if (name === 'li') this.#output.inItem(element.parent ?? element, '- ', () => this.#block(element, style))
    else if (name === 'blockquote') this.#output.inQuotation(() => this.#block(element, style))
    else if (name === 'pre') this.#add(renderCodeBlock(element))
    else if (grid) this.#table(element, grid, style)
    else if (name === 'hr') this.#add({ markdown: this.#output.isInItem ? '***' : '---', text: '' })
    else if (name === 'figcaption') this.#block(element, { ...style, isItalic: true })
    else this.#block(element, name === 'dt' || name === 'summary' ? { ...style, isBold: true } : style)
  }

  #block(element: TreeElement, style: InlineStyle): void {
    this.#endParagraph()
    this.#children(element, style)
    this.#endParagraph()
  }

  #endParagraph(): void {
    if (this.#isOneLine) this.#paragraph.addText(' ', {})
    else this.#add(this.#paragraph.take())
  }

  #add(block: MarkdownAndText | undefined): void {
    if (block) this.#output.add(block)
  }

  #oneLine(element: TreeElement, style: InlineStyle): MarkdownAndText {
    this.#isOneLine = true
    if (!element.isDropped) this.#children(element, style)
    this.#isOneLine = false
    return this.#paragraph.take(true) ?? { markdown: '', text: '' }
  }

  #heading(heading: TreeElement, style: InlineStyle): void {
    const { markdown, text } = this.#oneLine(heading, style)
    // A trailing # would be read as the heading's closing sequence.
    if (markdown)
      this.#output.add(
        {
          markdown: `${'#'.repeat(Number(heading.name[1]))} ${markdown.replace(/(?<=^| )#(?=#*$)/, '\\#')}`,
          text,
        },
        Number(heading.name[1]),
      )
  }

  #list(list: TreeElement, style: InlineStyle): void {
    let number = Math.min(Math.abs(Number.parseInt(list.attribute(START) ?? '', 10)) || 1, 1e8)
    for (const node of list.nodes) {
      if (node.isDropped) continue
      if (!isElement(node)) this.#paragraph.addText(node.text, this.#withinUrlBudget(style))
      else if (node.name !== 'li') this.#element(node, style)
      else if (!this.#footnotes.numbers.has(node)) {
        this.#endParagraph()
        const mark = list.name === 'ol' ? `${number}. ` : '- '
        if (this.#output.inItem(list, mark, () => this.#block(node, style))) number++
      }
    }
    this.#endParagraph()
  }

  #table(table: TreeElement, grid: Grid, style: InlineStyle): void {
    for (const child of table.children) if (child.name === 'caption' && !child.isDropped) this.#block(child, style)
    const none = { markdown: '', text: '' }
    this.#add(renderTable(grid, (cell) => (cell.parent?.isDropped ? none : this.#oneLine(cell, style))))
  }

  #link(link: TreeElement, style: InlineStyle): void {
    const number = this.#footnotes.refer(link)
    if (number) this.#paragraph.addMarkdown({ markdown: `[^${number}]`, text: '' })
    else this.#children(link, { ...style, href: this.#options.hasLinks ? this.#urls.link(link) : undefined })
  }

  #image(image: TreeElement, style: InlineStyle): void {
    const src = this.#urls.image(image)
    // A lazy-loaded image is often repeated in <noscript>.
    if (!src || (src === this.#lastImage && image.parent?.name === 'noscript')) return
    this.#lastImage = src
    const alt = collapseWhitespace(image.attribute(Attribute.alt) ?? '')
    const caption = collapseWhitespace(
      image.closest(({ name }) => name === 'figure')?.find(({ name }) => name === 'figcaption')?.text ?? '',
    )
    this.#images.push({ url: src.replace(/\\(.)/g, '$1'), ...(alt && { alt }), ...(caption && { caption }) })
    if (!this.#options.hasImages) return
    this.#paragraph.addMarkdown(
      { markdown: `![${escapeInline(alt)}](${src})`, text: '' },
      this.#withinUrlBudget(style).href,
    )
  }

  #formula({ tex, isDisplayed: wantsLine }: TexFormula): void {
    if (!tex) return
    const isDisplayed = wantsLine && !this.#isOneLine
    if (isDisplayed) this.#endParagraph()
    this.#paragraph.addMarkdown({ markdown: markdownOfFormula({ tex, isDisplayed }), text: tex })
    if (isDisplayed) this.#endParagraph()
  }
}

/** Renders a tree as plain text and as GitHub Flavored Markdown, with absolute URLs and no raw HTML. */
export const renderMarkdown = (
  root: TreeElement,
  base: URL | string,
  options: WriterOptions = { hasLinks: true, hasImages: true },
): WrittenContent => new Writer(root, base, options).write(root)
