import type { Media } from '../model/media.ts'
import type { Evidence } from '../readers/evidence.ts'
import { contentImages } from '../readers/html/survey/pictures.ts'
import type { Field, Source } from './field.ts'
import { cleanImage, imagesIn, isSvg, structuredMedia } from './shared/media.ts'
import { final, jsonLd, microdata, onPage } from './shared/sources.ts'
import { withinReach } from './shared/urls.ts'

const MIN_SIDE = 32
const BLANK = /\/(?:blank|spacer|pixel|transparent|1x1)\.(?:gif|png|jpg)(?:$|\?)/i

function reject({ url, width = MIN_SIDE, height = MIN_SIDE }: Media, { page }: Evidence): string | undefined {
  if (BLANK.test(url) || (width < MIN_SIDE && height < MIN_SIDE)) return 'a blank or tiny image'
  return url === page?.url.href || /^https?:\/\/[^/]+\/(?:#.*)?$/.test(url) ? 'a page, not an image' : undefined
}

const where = (isWanted: (image: Media) => boolean, source: Source<Media>): Source<Media> => ({
  ...source,
  read: (evidence) => [...source.read(evidence)].filter((image) => image && isWanted(image)),
})

const STATED = [
  ...final(structuredMedia('og:image')),
  structuredMedia('twitter:image'),
  jsonLd('image', (thing) => ['image', 'primaryImageOfPage', 'thumbnailUrl'].flatMap((name) => imagesIn(thing, name))),
  onPage('link:image_src', (page) => page.links('image_src').map(({ href }) => ({ url: href }))),
  microdata('image', (thing) => ['image', 'thumbnailUrl'].flatMap((name) => imagesIn(thing, name))),
]

export const image: Field<Media> = {
  declared: [
    ...STATED.map((source) => where((each) => !isSvg(each), source)),
    // Many apps cannot show an SVG.
    ...STATED.map(({ name, read }) => where(isSvg, { name, read })),
  ],
  guessed: [
    onPage('img', contentImages),
    onPage('video:poster', (page) => page.found.players.map(({ poster }) => (poster ? { url: poster } : undefined))),
  ],
  clean: cleanImage,
  refine: withinReach,
  reject,
}
