import type { Claim } from '../../model/claim.ts'
import { isDisplayable } from '../../model/displayable.ts'
import type { Media } from '../../model/media.ts'
import type { Resource } from '../../model/resource.ts'
import { switchToRanges } from '../../net/range-requests.ts'
import { cleanText, truncateText } from '../../text/clean.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { createFileEmbed } from './embed.ts'
import type { Inspection } from './inspect.ts'

const MAX_LABEL_LENGTH = 500

/** Reads anything that is not a page. */
export async function readFile(opened: Resource, run: Run): Promise<Reading> {
  const resource = run.fetcher ? await switchToRanges(opened) : opened
  const { inspectFile } = await import('./inspect.ts')
  const found = await inspectFile(resource, run).finally(resource.body.cancel)
  const { mime, size, facts, names, warnings } = found
  run.warnings.push(...warnings)
  const picture =
    facts.embeddedImage &&
    (await (await import('./embedded-image.ts')).embeddedImageToMedia(facts.embeddedImage, facts.orientation, run))
  // A photo's faulty thumbnail gets no warning, because cameras write many and the photo itself is the image.
  if (picture?.warning && found.kind !== 'image') run.warnings.push(picture.warning)
  const claims: Claim[] = [
    claimOf(found, picture?.media, publicHref(resource.url)),
    { source: 'content-disposition', rank: 'fallback', values: { title: names.given } },
    { source: 'path', rank: 'fallback', values: { title: names.inPath } },
  ]
  return { url: resource.url, mime, size, charset: facts.charset, response: resource, claims }
}

function claimOf(
  { kind, mime, ext, size, facts, names, isUsable }: Inspection,
  picture: Media | undefined,
  url: string,
): Claim {
  const { title, description, authors, published, modified, keywords, lang, width, height, duration, pages } = facts
  const values: Claim['values'] = { kind, title, description, authors, published, modified, keywords, lang }
  values.image = facts.imageUrl ? { url: facts.imageUrl } : picture
  values.icon = facts.iconUrl ? { url: facts.iconUrl } : undefined
  if (/\/(?:rss|atom)\+xml$/.test(mime)) values.feeds = [{ url, title, mime }]

  if (isUsable && (kind === 'image' || kind === 'video' || kind === 'audio')) {
    const media = { url, mime, width, height, duration, size }
    const label = [title, names.given, names.inPath].map((text) => cleanText(text ?? '')).find(Boolean) ?? ''
    values[kind] = media
    const shown = isDisplayable(mime) ? media : picture
    values.embed = shown && createFileEmbed(kind, shown, truncateText(label, MAX_LABEL_LENGTH))
  }
  const thumbnail = kind === 'image' ? picture : undefined
  return { source: 'file', rank: 'preferred', values, extras: { ext, pages, thumbnail, content: facts.content } }
}
