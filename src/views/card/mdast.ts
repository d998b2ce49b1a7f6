import { type ChildNode, isTag, isText } from 'domhandler'
import { parseDocument } from 'htmlparser2'
import { webUrl } from '../../text/links/parse.ts'

/** The parts of a node of remark's syntax tree (mdast) that the plugin uses. */
export interface MarkdownNode {
  type: string
  children?: MarkdownNode[]
  value?: unknown
  url?: unknown
  spread?: unknown
  data?: object
  position?: { start: { offset?: number }; end: { offset?: number } }
}

/** Returns the link that is all of a paragraph. A link written as `[text](url)` is not bare, whatever its text. */
function bareLinkOf({ children = [], position }: MarkdownNode, source: string): string | undefined {
  const written = position ? source.slice(position.start.offset, position.end.offset) : ''
  const only = children.length === 1 ? children[0] : undefined
  if (written.startsWith('[') || children.some(({ type }) => /^mdx|^html$/.test(type))) return undefined
  // Without GFM, a bare link is text, and the parser may have taken its `_` and `*` for emphasis.
  const link = String(only?.type === 'link' ? only.url : only?.type === 'text' ? only.value : written).trim()
  return /^https?:\/\/[^\s<>]+$/i.test(link) && webUrl(link) ? link : undefined
}

/** Yields each paragraph that holds only a bare link. Footnotes and tight lists keep their links, as cards are large. */
export function* linkParagraphs(node: MarkdownNode, source: string): Generator<[MarkdownNode, string]> {
  const link = node.type === 'paragraph' && bareLinkOf(node, source)
  if (link) yield [node, link]
  const isTightList = node.type === 'list' && !node.spread && !node.children?.some(({ spread }) => spread)
  if (isTightList || node.type === 'footnoteDefinition') return
  for (const child of node.children ?? []) yield* linkParagraphs(child, source)
}

const toHast = (nodes: ChildNode[]): object[] =>
  nodes.map((node) => {
    if (!isTag(node)) return { type: 'text', value: isText(node) ? node.data : '' }
    const { class: names, ...others } = node.attribs
    const properties = names ? { className: names.split(' '), ...others } : others
    return { type: 'element', tagName: node.name, properties, children: toHast(node.children) }
  })

/**
 * Replaces a paragraph's content with HTML. The markup is given twice: as text for output in Markdown, and as a syntax
 * tree for remark-rehype and MDX, which drop raw HTML by default.
 */
export function replaceWithHtml(paragraph: MarkdownNode, html: string): void {
  const style = 'margin:1em 0'
  const { children } = parseDocument(html, { lowerCaseAttributeNames: false })
  paragraph.children = [{ type: 'html', value: `<div style="${style}">${html}</div>` }]
  paragraph.data = { hName: 'div', hProperties: { style }, hChildren: toHast(children) }
}
