import { Attribute } from '../html/scan/names.ts'
import { isCodeBlock, writeCodeBlock } from './elements/code.ts'
import { dropCodeLabels } from './elements/code-language.ts'
import { Footnotes } from './elements/footnotes/index.ts'
import { readFormula, writeFormula, writeText } from './elements/formulas.ts'
import { writeButton, writeHeading } from './elements/headings.ts'
import { isImage, writeCaption, writeImage } from './elements/images.ts'
import { writeItem, writeItemInLine, writeList, writeTick } from './elements/lists.ts'
import { isPlayer, writePlayer } from './elements/players.ts'
import { isQuotedPost, writeQuotation } from './elements/quotations.ts'
import { shiftOf, writeShifted } from './elements/superscripts.ts'
import { isTable, writeTable } from './elements/tables.ts'
import type { InlineStyle } from './markdown/inline.ts'
import type { WrittenContent } from './markdown/output.ts'
import { type ElementWriter, Writer, type WriterOptions } from './markdown/writer.ts'
import { type Post, writePosts } from './threads/post.ts'
import { isElement, type TreeElement } from './tree/nodes.ts'

/** A tree in which everything but the content is marked as dropped, and the posts that follow that content. */
export interface ChosenContent {
  root: TreeElement
  posts?: Post[]
}

const styled =
  (added: InlineStyle): ElementWriter =>
  (element, style, writer) =>
    element.isBlock ? writer.block(element, { ...style, ...added }) : writer.children(element, { ...style, ...added })

const writeLink: ElementWriter = (link, style, writer) =>
  writer.children(link, { ...style, href: writer.destination(link.attribute(Attribute.href)) })

const writeBreak: ElementWriter = (_element, _style, writer) =>
  writer.isOneLine || writer.paragraph.isAtLineStart ? writer.endParagraph() : writer.paragraph.breakLine()

const writeRule: ElementWriter = (_element, _style, writer) => {
  writer.endParagraph()
  writer.add({ markdown: writer.output.isInItem ? '***' : '---', text: '' })
}

const writeQuoted: ElementWriter = (quote, style, writer) => {
  const hasMarks = /^["“„«‘']/.test(quote.text.trim())
  if (!hasMarks) writer.paragraph.addText('“', style)
  writer.children(quote, style)
  if (!hasMarks) writer.paragraph.addText('”', style)
}

/** A forum names the source at the start of a quotation, and only its style sheet puts that on a line of its own. */
const writeSource: ElementWriter = (source, style, writer) =>
  source.parent?.name === 'blockquote' && !source.sibling(-1)
    ? writer.block(source, style)
    : writer.children(source, style)

const byName = (writers: Record<string, ElementWriter>): Map<string, ElementWriter> =>
  new Map(Object.entries(writers).flatMap(([names, write]) => names.split(' ').map((name) => [name, write] as const)))

/** These elements can be written anywhere, even in a heading or a cell. */
const INLINE_WRITERS = byName({
  a: writeLink,
  'b strong dt summary': styled({ isBold: true }),
  'i em var': styled({ isItalic: true }),
  'del s strike': styled({ isStruck: true }),
  'code kbd samp tt pre': styled({ isCode: true }),
  q: writeQuoted,
  cite: writeSource,
  br: writeBreak,
  button: writeButton,
  input: writeTick,
  li: writeItemInLine,
})

const BLOCK_WRITERS = byName({
  'h1 h2 h3 h4 h5 h6': writeHeading,
  'ul ol menu': writeList,
  li: writeItem,
  blockquote: writeQuotation,
  hr: writeRule,
})

function blockWriterOf(element: TreeElement): ElementWriter | undefined {
  if (isCodeBlock(element)) return writeCodeBlock
  if (isTable(element)) return writeTable
  if (isQuotedPost(element)) return writeQuotation
  return element.name === 'figcaption' || element.isCaption ? writeCaption : BLOCK_WRITERS.get(element.name)
}

const writeElement: ElementWriter = (element, style, writer) => {
  if (element.isBlank) return writer.endParagraph()
  const formula = readFormula(element)
  if (formula) return writeFormula(formula, writer)
  if (isImage(element)) return writeImage(element, style, writer)
  if (isPlayer(element)) return writePlayer(element, style, writer)
  if (shiftOf(element)) return writeShifted(element, style, writer)
  const write = (writer.isOneLine ? undefined : blockWriterOf(element)) ?? INLINE_WRITERS.get(element.name)
  if (write) write(element, style, writer)
  else if (element.isBlock) writer.block(element, style)
  else writer.children(element, style)
}

/** Renders content as plain text and as GitHub Flavored Markdown, with absolute URLs and no raw HTML. */
export function renderMarkdown(
  { root, posts = [] }: ChosenContent,
  base: URL | string,
  options: WriterOptions = { hasLinks: true, hasImages: true },
): WrittenContent {
  const parts = [root, ...posts.flatMap(({ body }) => body)]
  const footnotes = new Footnotes(root, parts, String(base))
  dropCodeLabels(parts, isCodeBlock)
  const writer = new Writer(base, options, (node, style) => {
    if (!isElement(node)) writeText(node.text, writer.withinUrlBudget(style), writer)
    else if (!footnotes.writeMarker(node, writer)) writeElement(node, style, writer)
  })
  if (!root.isBlank) writer.block(root, {})
  writePosts(posts, writer)
  footnotes.writeNotes(writer)
  return { ...writer.output.result, images: writer.images }
}
