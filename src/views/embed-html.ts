import type { Embed } from '../model/embeds.ts'
import type { Preview } from '../model/preview.ts'
import { escapeMarkup } from '../text/escape.ts'
import { webUrl } from '../text/links/parse.ts'

/** The preview's embed, or else an element for the file that the link stands for. */
export function embedOrFile({ embed, kind, video, audio }: Preview<unknown>): Embed | undefined {
  const media = kind === 'video' ? video : kind === 'audio' ? audio : undefined
  if (embed || !media || !webUrl(media.url)) return embed
  return {
    html: `<${kind} src="${escapeMarkup(media.url)}" controls></${kind}>`,
    width: media.width,
    height: media.height,
  }
}

/** For a client that knows of nothing but the markup, the provider's loader goes back in. */
export const htmlWithLoader = ({ html, script }: Embed): string =>
  script ? `${html}<script async src="${escapeMarkup(script)}"></script>` : html
