import type { Written } from './markdown/inline.ts'
import { write } from './markdown/writer.ts'
import { treeOf } from './tree/build.ts'

/** Outside a table, these are not read as rows. */
const TABLE_PART = /^<(?:thead|tbody|tfoot|tr)[\s>]/

/** All of some HTML as Markdown and as plain text, with nothing chosen. */
export function contentOfHtml(html: string, base: URL | string): Written {
  const { root } = treeOf(TABLE_PART.test(html) ? `<table>${html}</table>` : html)
  const fallbacks = root.findAll(({ name }) => name === 'noscript')
  for (const fallback of fallbacks) fallback.isDropped = true
  const written = write(root, base)
  if (written.markdown) return written
  // Some forums put all that they have in <noscript>.
  for (const fallback of fallbacks) fallback.isDropped = false
  return write(root, base)
}
