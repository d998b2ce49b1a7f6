import { frameAttributes, parseFramePermissions } from '../../src/model/frames.ts'
import type { AnyPreview } from '../../src/views/card/content.ts'
import { parseHttpUrl, toNonNegative } from '../../src/views/card/values.ts'

/** Replaces the card's image with a player. */
export type StartPlayer = (mediaBox: HTMLElement) => void

const AUTOPLAY = /([?&]auto_?play=)(?:(0)|false)\b/i

/**
 * Turns on autoplay, since the viewer has already clicked to play. The parameter is only added for known platforms,
 * because the URL of a page's own player may be signed.
 */
function withAutoplay(src: URL, { platform, kind }: AnyPreview): string {
  if (AUTOPLAY.test(src.href)) return src.href.replace(AUTOPLAY, (_, name, digit) => name + (digit ? 1 : true))
  if (platform && kind === 'video' && !/auto_?play/.test(src.search)) src.search += `${src.search && '&'}autoplay=1`
  return src.href
}

function showPlayer(mediaBox: HTMLElement, player: HTMLElement, width: number, height: number): void {
  mediaBox.className = 'descry-media descry-on'
  // A post has a fixed height at any width. A video keeps its aspect ratio.
  if (height && !width) mediaBox.style.height = `${height}px`
  else mediaBox.style.aspectRatio = height ? `${width}/${height}` : '16/9'
  mediaBox.replaceChildren(player)
  player.focus()
}

/** The player is built from its URL alone, so that markup from a preview is never inserted into the page. */
export function preparePlayer(preview: AnyPreview, title: string): StartPlayer | undefined {
  const { embed, kind } = preview
  const frame = /^<iframe/.test(`${embed?.html}`) ? parseHttpUrl(embed?.src) : undefined
  if (embed && frame?.protocol === 'https:') {
    return (mediaBox) => {
      const player = Object.assign(document.createElement('iframe'), {
        title,
        ...frameAttributes(parseFramePermissions(embed.html)),
        referrerPolicy: 'strict-origin-when-cross-origin',
        src: withAutoplay(frame, preview),
      })
      if (kind !== 'video' && toNonNegative(embed.width)) player.style.maxWidth = `${embed.width}px`
      showPlayer(mediaBox, player, kind === 'video' ? toNonNegative(embed.width) : 0, toNonNegative(embed.height))
    }
  }
  if (kind !== 'video' && kind !== 'audio') return undefined
  const file = preview[kind]
  if (!file || !/^(?:https?|blob):/.test(file.url)) return undefined
  return (mediaBox) => {
    const player = Object.assign(document.createElement(kind), {
      ariaLabel: title,
      controls: true,
      autoplay: true,
      src: file.url,
    })
    showPlayer(mediaBox, player, toNonNegative(file.width), kind === 'audio' ? 72 : toNonNegative(file.height))
  }
}
