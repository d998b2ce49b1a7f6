import type { ContentPlan } from '../../../model/plan.ts'
import type { ContentImage } from '../../../model/preview.ts'
import type { TreeElement, TreeNode } from '../tree/nodes.ts'
import { type InlineStyle, type MarkdownAndText, Paragraph } from './inline.ts'
import { BlockWriter } from './output.ts'
import { escapeUrl, UrlResolver } from './urls.ts'

export type WriterOptions = Pick<ContentPlan, 'hasLinks' | 'hasImages'>
type NodeWriter = (node: TreeNode, style: InlineStyle) => void
export type ElementWriter = (element: TreeElement, style: InlineStyle, writer: Writer) => void

/** The state of one document that is being written, and the operations that every kind of element shares. */
export class Writer {
  readonly options: WriterOptions
  readonly urls: UrlResolver
  readonly paragraph = new Paragraph()
  readonly images: ContentImage[] = []
  output = new BlockWriter()
  /** A heading or a cell is written on one line, even if it contains blocks. */
  isOneLine = false
  /** A player is often repeated in `<noscript>`, so the address of the last one is remembered. */
  lastPlayer: string | undefined
  readonly #writeNode: NodeWriter

  constructor(base: URL | string, options: WriterOptions, writeNode: NodeWriter) {
    this.urls = new UrlResolver(base)
    this.options = options
    this.#writeNode = writeNode
  }

  children({ nodes }: Pick<TreeElement, 'nodes'>, style: InlineStyle): void {
    for (const node of nodes) if (!node.isDropped) this.#writeNode(node, style)
  }

  block(element: Pick<TreeElement, 'nodes'>, style: InlineStyle): void {
    this.endParagraph()
    this.children(element, style)
    this.endParagraph()
  }

  endParagraph(): void {
    if (this.isOneLine) this.paragraph.addText(' ', {})
    else this.add(this.paragraph.take())
  }

  add(block: MarkdownAndText | undefined): void {
    if (block) this.output.add(block)
  }

  /** Returns an element's content as one line, without adding it to the document. */
  oneLine(element: Pick<TreeElement, 'nodes'>, style: InlineStyle): MarkdownAndText {
    this.isOneLine = true
    this.children(element, style)
    this.isOneLine = false
    return this.paragraph.take(true) ?? { markdown: '', text: '' }
  }

  /** Returns the blocks that `write` writes, without adding them to the document. */
  capture(write: () => void): MarkdownAndText {
    const { output } = this
    this.output = new BlockWriter()
    write()
    const { markdown, text } = this.output.result
    this.output = output
    return { markdown, text }
  }

  /** Returns the destination to write for a link, or undefined if only its text is to be written. */
  destination(href: string | undefined): string | undefined {
    const url = this.options.hasLinks ? this.urls.link(href) : undefined
    return url && escapeUrl(url)
  }

  /** A link around several blocks is repeated in each, so every use is charged to the budget. */
  withinUrlBudget(style: InlineStyle): InlineStyle {
    return style.href && !this.urls.spend(style.href) ? { ...style, href: undefined } : style
  }
}
