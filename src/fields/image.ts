import type { Media } from '../model/media.ts'
import type { Evidence } from '../readers/evidence.ts'
import { fallbackImages, leadImages } from '../readers/html/layout/images.ts'
import { ownerOfProfile } from '../readers/html/layout/subjects.ts'
import type { Page } from '../readers/html/page.ts'
import type { Field, FieldSource } from './field.ts'
import { isFileTypeIcon } from './image/file-type-icon.ts'
import { isSiteWideImage } from './image/site-wide.ts'
import { cleanImage, imagesIn, isSvg, structuredMedia } from './shared/media.ts'
import { final, jsonLd, microdata, onPage } from './shared/sources.ts'
import { replaceLocalOrigin } from './shared/urls.ts'

const MIN_SIDE = 32
const MAX_DECLARED = 50
const BLANK = /\/(?:(?:blank|spacer|pixel|transparent|1x1)\.(?:gif|png|jpg)|clear\.gif)(?:$|\?)/i

function reject(image: Media, { page }: Evidence): string | undefined {
  const { url, width = MIN_SIDE, height = MIN_SIDE } = image
  if (BLANK.test(url) || (width < MIN_SIDE && height < MIN_SIDE)) return 'a blank or tiny image'
  if (isFileTypeIcon(image, page)) return 'the icon of a file type'
  return url === page?.url.href || /^https?:\/\/[^/]+\/(?:#.*)?$/.test(url) ? 'a page, not an image' : undefined
}

type ImageTier = 'own' | 'svg' | 'siteWide'

/** An SVG ranks below the page's other images, because many apps cannot show one. */
const tierOf = (image: Media, { page }: Evidence): ImageTier =>
  page && isSiteWideImage(image, page) ? 'siteWide' : isSvg(image) ? 'svg' : 'own'

function portraits(page: Page): (Media | undefined)[] {
  const owner = ownerOfProfile(page)
  return owner ? imagesIn(owner, 'image') : []
}

const DECLARED = [
  ...final(structuredMedia('og:image')),
  structuredMedia('twitter:image'),
  jsonLd('image', (thing) => ['image', 'primaryImageOfPage', 'thumbnailUrl'].flatMap((name) => imagesIn(thing, name))),
  onPage('json-ld:mainEntity', portraits),
  onPage('link:image_src', (page) => page.links('image_src').map(({ href }) => ({ url: href }))),
  microdata('image', (thing) => ['image', 'thumbnailUrl'].flatMap((name) => imagesIn(thing, name))),
]

/** Returns the declared sources, limited to the images of one tier. */
const declaredInTier = (tier: ImageTier): FieldSource<Media>[] =>
  DECLARED.map(({ name, read, isFinal }) => ({
    name,
    isFinal: isFinal && tier === 'own',
    read: (evidence) =>
      [...read(evidence)]
        .slice(0, MAX_DECLARED)
        .filter((image) => image !== undefined)
        .filter((image) => tierOf(image, evidence) === tier)
        .sort((a, b) => Number(isSvg(a)) - Number(isSvg(b))),
  }))

export const image: Field<Media> = {
  declared: [...declaredInTier('own'), ...declaredInTier('svg')],
  guessed: [
    onPage('img', leadImages),
    ...declaredInTier('siteWide'),
    onPage('img', fallbackImages),
    onPage('video:poster', (page) => page.found.players.map(({ poster }) => (poster ? { url: poster } : undefined))),
  ],
  clean: cleanImage,
  refine: replaceLocalOrigin,
  reject,
}
