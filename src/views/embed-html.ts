import type { Embed } from '../model/embeds.ts'
import type { Preview } from '../model/preview.ts'
import { escapeMarkup } from '../text/escape.ts'
import { webUrl } from '../text/links/parse.ts'

/** Returns the preview's embed. If it has none, returns a `<video>` or `<audio>` element for the linked file. */
export function embedOrFile({ embed, kind, video, audio }: Preview<unknown>): Embed | undefined {
  const media = kind === 'video' ? video : kind === 'audio' ? audio : undefined
  if (embed || !media || !webUrl(media.url)) return embed
  return {
    html: `<${kind} src="${escapeMarkup(media.url)}" controls></${kind}>`,
    width: media.width,
    height: media.height,
  }
}

/** Appends the provider's script to the markup, for clients that read only the HTML. */
export const htmlWithLoader = ({ html, script }: Embed): string =>
  script ? `${html}<script async src="${escapeMarkup(script)}"></script>` : html
