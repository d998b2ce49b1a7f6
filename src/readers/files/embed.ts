import type { Embed } from '../../model/embeds.ts'
import type { Media } from '../../model/media.ts'
import { escapeMarkup } from '../../text/escape.ts'

/** Builds the HTML element that shows or plays a file. `label` becomes its accessible name. */
export function createFileEmbed(
  kind: 'image' | 'video' | 'audio',
  { url, width, height }: Media,
  label: string,
): Embed {
  const attributes = `src="${escapeMarkup(url)}"${width && height ? ` width="${width}" height="${height}"` : ''}`
  const html =
    kind === 'image'
      ? `<img ${attributes} alt="${escapeMarkup(label)}">`
      : `<${kind} ${attributes} controls preload="metadata" aria-label="${escapeMarkup(label)}"></${kind}>`
  return { html, width, height }
}
