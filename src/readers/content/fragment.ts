import type { MarkdownAndText } from './markdown/inline.ts'
import { renderMarkdown } from './markdown/writer.ts'
import { buildTree } from './tree/build.ts'

/** Outside a table, these are not read as rows. */
const TABLE_PART = /^<(?:thead|tbody|tfoot|tr)[\s>]/

/** All of some HTML as Markdown and as plain text, with nothing chosen. */
export function convertHtml(html: string, base: URL | string): MarkdownAndText {
  const { root } = buildTree(TABLE_PART.test(html) ? `<table>${html}</table>` : html)
  const fallbacks = root.findAll(({ name }) => name === 'noscript')
  for (const fallback of fallbacks) fallback.isDropped = true
  const written = renderMarkdown(root, base)
  if (written.markdown) return written
  // Some forums put all that they have in <noscript>.
  for (const fallback of fallbacks) fallback.isDropped = false
  return renderMarkdown(root, base)
}
