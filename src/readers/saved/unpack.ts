import type { Resource } from '../../model/resource.ts'
import { encodingOfStart } from '../../text/encodings/labels.ts'
import type { Run } from '../run.ts'
import { savedByComment } from './comment.ts'
import { isArchive, pageInArchive } from './mhtml.ts'
import { isNamedAsShortcut } from './names.ts'
import { peek } from './peek.ts'
import { isShortcut } from './shortcut.ts'

/** An archive's headers, or the comment that a browser leaves, end within this. */
const START = 8 * 1024

export async function unpack(opened: Resource, run: Run): Promise<Resource> {
  const { start, resource } = await peek(opened, START)
  const text = new TextDecoder(encodingOfStart(start)).decode(start.subarray(0, START))
  if (isArchive(text, opened.url)) return pageInArchive(resource, run)
  if (isShortcut(text) && (isNamedAsShortcut(opened.url.pathname) || text.includes('[InternetShortcut]'))) {
    const message = 'This shortcut was not followed. Pass its link, or its path with an ending such as .url.'
    run.warnings.push({ code: 'shortcut', message })
  }
  return opened.url.protocol === 'file:' ? { ...resource, ...savedByComment(text, opened.url) } : resource
}
