import type { WrittenContent } from './markdown/output.ts'
import type { WriterOptions } from './markdown/writer.ts'
import { renderMarkdown } from './render.ts'
import { buildTree } from './tree/build.ts'

/** These elements are read as rows only inside a table. */
const TABLE_PART = /^<(?:thead|tbody|tfoot|tr)[\s>]/

/** Converts all of an HTML fragment to Markdown and plain text, without selecting the main content. */
export function convertHtml(html: string, base: URL | string, options?: WriterOptions): WrittenContent {
  const { root } = buildTree(TABLE_PART.test(html) ? `<table>${html}</table>` : html)
  const fallbacks = root.findAll(({ name }) => name === 'noscript').filter((each) => each.text.trim())
  for (const fallback of fallbacks) fallback.isDropped = true
  const written = renderMarkdown({ root }, base, options)
  if (written.markdown) return written
  // Some forums put all their content in <noscript>.
  for (const fallback of fallbacks) fallback.isDropped = false
  return renderMarkdown({ root }, base, options)
}
