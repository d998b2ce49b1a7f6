import { displayableImage } from '../../model/displayable.ts'
import { frameAttributes, parseFramePermissions } from '../../model/frames.ts'
import type { Preview } from '../../model/preview.ts'
import { suitsLargeLayout } from '../card/layout.ts'
import { httpUrlOf } from './urls.ts'

/** Misskey requires an object even if there is no player. A `null` width tells it that the height is fixed. */
function playerOf({ embed, kind }: Preview): object {
  if (!embed?.src || !embed.html.startsWith('<iframe')) return { url: null, width: null, height: null, allow: [] }
  const { allow } = frameAttributes(parseFramePermissions(embed.html))
  const width = kind === 'video' ? embed.width : undefined
  return { url: embed.src, width: width ?? null, height: embed.height ?? null, allow: allow ? allow.split('; ') : [] }
}

export function toSummaly(preview: Preview): object {
  const { fediverse } = preview
  return {
    url: preview.url,
    title: preview.title,
    description: preview.description ?? null,
    sitename: preview.siteName,
    icon: httpUrlOf(preview.icon) ?? null,
    thumbnail: httpUrlOf(displayableImage(preview)) ?? null,
    thumbnailStyle: suitsLargeLayout(preview) ? 'summary_large_image' : 'summary',
    player: playerOf(preview),
    sensitive: preview.sensitive ?? false,
    activityPub: fediverse?.activityUrl ?? null,
    fediverseCreator: fediverse?.creator ?? null,
  }
}
