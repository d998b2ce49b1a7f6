import type { Resource } from '../../model/resource.ts'
import { sniffUnicodeEncoding } from '../../text/encodings/labels.ts'
import type { Run } from '../run.ts'
import { hasShortcutExtension } from './extensions.ts'
import { extractMhtmlPage, isMhtml } from './mhtml.ts'
import { parseOriginComment } from './origin-comment.ts'
import { peek } from './peek.ts'
import { isShortcut } from './shortcut.ts'

/** An archive's headers or a browser's origin comment must end within this many bytes. */
const SNIFF_BYTES = 8 * 1024

export async function unpackSavedPage(opened: Resource, run: Run): Promise<Resource> {
  const { start, resource } = await peek(opened, SNIFF_BYTES)
  const text = new TextDecoder(sniffUnicodeEncoding(start)).decode(start.subarray(0, SNIFF_BYTES))
  if (isMhtml(text, opened.url)) return extractMhtmlPage(resource, run)
  if (isShortcut(text) && (hasShortcutExtension(opened.url.pathname) || text.includes('[InternetShortcut]'))) {
    const message = 'This shortcut was not followed. Pass its link, or a file path with an extension such as .url.'
    run.warnings.push({ code: 'shortcut', leaves: 'complete', message })
  }
  return opened.url.protocol === 'file:' ? { ...resource, ...parseOriginComment(text, opened.url) } : resource
}
