import { displayableImage } from '../../model/displayable.ts'
import type { Preview } from '../../model/preview.ts'
import { httpUrlOf } from './urls.ts'

/** Builds the response for Editor.js's link tool, which saves all of `meta` in the document. */
export function toEditorJs(preview: Preview): object {
  const { title, description, siteName } = preview
  const url = httpUrlOf(displayableImage(preview))
  const meta = { title, description, site_name: siteName, image: url && { url } }
  return { success: 1, link: preview.cleanUrl ?? preview.url, meta }
}
