import type { Media } from '../model/media.ts'
import type { LinkTag } from '../readers/html/collect/findings.ts'
import { perMetadata } from '../readers/html/page.ts'
import type { Field } from './field.ts'
import { cleanImage } from './shared/media.ts'
import { onPage } from './shared/sources.ts'
import { replaceLocalOrigin } from './shared/urls.ts'

const SIZE = /\d{2,4}[x×]\d{2,4}/gi
/** The width, in pixels, to assume for an icon that declares no size. */
const ASSUMED_SIDE = { touch: 180, scalable: 128, plain: 16 }

function largestSize(text: string | undefined): { width: number; height: number } | undefined {
  const sizes = (text?.slice(-200).match(SIZE) ?? []).map((size) => {
    const [width, height] = size.split(/\D/)
    return { width: Number(width), height: Number(height) }
  })
  return sizes.sort((a, b) => b.width - a.width)[0]
}

function rank({ rels, href, sizes, type }: LinkTag): number {
  const isTouch = rels.some((rel) => rel.startsWith('apple-touch-icon'))
  const isScalable = sizes === 'any' ? !href.endsWith('.ico') : type === 'image/svg+xml' || href.endsWith('.svg')
  const assumed = ASSUMED_SIDE[isTouch ? 'touch' : isScalable ? 'scalable' : 'plain']
  return (isTouch ? 10_000 : 0) + ((largestSize(sizes) ?? largestSize(href))?.width ?? assumed)
}

/** Lists touch icons first, then the others, each by size. A `mask-icon` is left out, as it is a one-colour stencil. */
const declaredIcons = perMetadata((page): Media[] =>
  page.found.links
    .filter(({ rels }) => rels.some((rel) => /^(?:icon|apple-touch-icon(?:-precomposed)?|fluid-icon)$/.test(rel)))
    .map((link) => ({ link, rank: rank(link) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ link }) => ({ url: link.href, mime: link.type, ...largestSize(link.sizes) })),
)

export const icon: Field<Media> = {
  declared: [onPage('link:icon', declaredIcons)],
  clean: cleanImage,
  refine: replaceLocalOrigin,
}
