import type { Embed } from '../../model/embeds.ts'
import { pattern } from '../../text/patterns.ts'
import { createFrameEmbed } from '../oembed/frame.ts'
import { sanitizeMarkup } from '../oembed/sanitize.ts'

const FILE_START = /<(?:img|video|audio) src="(https?|file):[^"<>]*"(?: width="\d+" height="\d+")?/
const FILE_END = / alt="[^"<>]*">| controls preload="metadata" aria-label="[^"<>]*"><\/(?:video|audio)>/
/** Matches exactly the markup that files/embed.ts writes for an image, video or audio file, which is safe to keep. */
const FILE_ELEMENT = pattern()`^${FILE_START}${FILE_END}$`

/** Sanitises a caller's embed as strictly as a provider's, because anyone may have typed or stored the markup. */
export function sanitizeCallerEmbed({ html = '', src, width, height }: Partial<Embed>, link: URL): Embed | undefined {
  const validLength = (length: number | undefined): number | undefined =>
    length && length > 0 && length < 1e9 ? length : undefined
  const size = { width: validLength(width), height: validLength(height) }
  const scheme = FILE_ELEMENT.exec(html)?.[1]
  if (scheme && (scheme !== 'file' || link.protocol === 'file:')) return { html, ...size }
  try {
    const markup = sanitizeMarkup(html)
    const frame = markup.frame ?? (src && !markup.html ? { src, ...size } : undefined)
    return frame ? createFrameEmbed(frame, {}) : { html: markup.html, ...size }
  } catch {
    return undefined
  }
}
