import { comparisonKey } from '../../../text/clean.ts'
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { isSameSite } from '../../../text/links/hosts.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { pattern } from '../../../text/patterns.ts'
import type { ImageTag } from '../collect/image-tag.ts'
import type { Region } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import type { PageImage } from '../metadata/images.ts'
import { type Page, perPage } from '../page.ts'
import { BOILERPLATE_ROLES, isInBoilerplate } from './boilerplate.ts'
import { contentImageOf, sizeOf } from './decorative-images.ts'
import { isThread } from './forum.ts'
import { declaredTitles, headingKey, mainHeading } from './main-heading.ts'
import { isHomePage } from './site.ts'

interface ScoredImage {
  image: PageImage
  score: number
}

const MAX_SCORED = 60
/** `NEAR` and `MENU_BYTES` are in bytes of visible text. Distance above the heading counts `COST_ABOVE` times. */
const [NEAR, MENU_BYTES, COST_ABOVE] = [270, 60, 6]
const WIDTH = { unknown: 350, enough: 600, point: 200 }
/** Below `MIN_FALLBACK_SCORE`, a card is better without an image. */
const [MIN_LEAD_SCORE, MIN_FALLBACK_SCORE] = [1, -2.75]
const BACKDROP = /\.gif\b|(?:background|(?<![a-z])bg|banner)(?![a-z])[^/]*$/i
/** Fact boxes are not excluded, because their image does show the page's subject. */
const OUTSIDE_CONTENT = BOILERPLATE_ROLES & ~Role.quote
const IMAGE_LINK = /\.(?:jpe?g|png|webp|avif|gif)\b|attachment|\/(?:file|datei|photos?|images?|media)[:/]/i
const PROMOTED_LABEL = pattern('i')`^${anyPhrase('promotedLabels')}$`
const MAX_PROMOTED_BYTES = 600

/** Whether the alt text is the page's headline or a large part of it. */
function altMatchesHeadline({ alt = '' }: PageImage, page: Page): boolean {
  const key = comparisonKey(alt.slice(0, 300))
  const headline = headingKey(page) || declaredTitles(page)[0]
  if (!headline || key.length < 8 || headline.length < 8) return false
  return key.includes(headline) || (headline.includes(key) && key.length * 3 > headline.length)
}

/** Returns where an image links to. A teaser links to another page, and an advertisement to another site. */
function linkOf({ region }: ImageTag, page: Page): 'page' | 'site' | undefined {
  const href = region.closest(Role.link)?.href?.value
  const target = href && !href.startsWith('#') && !IMAGE_LINK.test(href) ? webUrl(href, page.base) : undefined
  if (
    !target ||
    (page.url.pathname.endsWith(target.pathname) && !isHomePage(target)) ||
    target.pathname.startsWith(page.url.pathname)
  )
    return undefined
  return isSameSite(target, page.base) ? 'page' : 'site'
}

/**
 * Whether an image is in the site's header. An article's own header differs in that it contains the heading, or is
 * inside the content and has no menu.
 */
function isInMasthead({ region, offset }: ImageTag, heading: Region | undefined): boolean {
  const header = region.closest(Role.header)
  if (!header || header.contains(heading) || offset > (heading?.offset ?? 0)) return false
  return header.length > MENU_BYTES || !(header.inheritedRoles & (Role.article | Role.main | Role.content))
}

/** Whether an image belongs to an advertisement or a paid post, and not to the page's own content. */
function isPromoted({ region }: ImageTag, heading: Region | undefined, page: Page): boolean {
  if (isInBoilerplate(region, page, Role.advert)) return true
  const link = region.closest(Role.link)
  if (link?.rel?.value.includes('sponsored') && !link.contains(heading)) return true
  const post = region.closest(Role.article | Role.content) ?? link
  if (!post || post.length > MAX_PROMOTED_BYTES || post.contains(heading)) return false
  return post.pieces().some(({ text }) => PROMOTED_LABEL.test(text))
}

function scoreOf(tag: ImageTag, image: PageImage, heading: Region | undefined, page: Page): number {
  const { region, offset } = tag
  const distance = offset - (heading?.offset ?? 0)
  const gap = distance < 0 ? -distance * COST_ABOVE : Math.max(0, distance - (heading?.length ?? 0))
  const link = linkOf(tag, page)
  const { width = 0, height = 0 } = sizeOf(tag, image)
  const signals: [boolean | number | undefined, number][] = [
    [altMatchesHeadline(image, page), 2],
    [heading?.closest(Role.article | Role.main)?.contains(region), 1],
    [(tag.roles | region.inheritedRoles) & Role.hero, 1],
    [tag.isHighPriority, 0.5],
    [width && width < height, -0.5],
    [isInBoilerplate(region, page, OUTSIDE_CONTENT), -0.7],
    [BACKDROP.test(image.url.slice(-120)) || (height && width > height * 3.5), -1],
    [(region.closest(Role.hidden)?.tag ?? 'noscript') !== 'noscript', -1.5],
    [link === 'site', -1.5],
    [link === 'page', -2],
    [isInMasthead(tag, heading), -3],
  ]
  const size = Math.min(Math.max(image.width ?? 0, width) || WIDTH.unknown, WIDTH.enough) / WIDTH.point
  return signals.reduce(
    (sum, [applies, weight]) => (applies ? sum + weight : sum),
    size - 2.5 * Math.log10(1 + gap / NEAR),
  )
}

/** The images in the page's own content, sorted by how likely they are to show its subject. */
const contentImages = perPage((page): ScoredImage[] => {
  const heading = mainHeading(page)
  // In a thread, the comments are the main content.
  const excludedRoles = isThread(page) ? OUTSIDE_CONTENT & ~Role.comment : OUTSIDE_CONTENT
  const images: ScoredImage[] = []
  for (const tag of page.found.images) {
    if (images.length === MAX_SCORED) break
    const isBeside = heading && Math.abs(tag.offset - heading.offset) < NEAR
    const image = !isBeside && isInBoilerplate(tag.region, page, excludedRoles) ? undefined : contentImageOf(tag)
    if (image && !isPromoted(tag, heading, page))
      images.push({ image, score: scoreOf(tag, image, heading, page) - 0.45 * Math.min(images.length, 5) })
  }
  return images.sort((a, b) => b.score - a.score)
})

/** Returns the images that are near the headline and large enough to be the page's main image. */
export const leadImages = (page: Page): PageImage[] =>
  mainHeading(page) ? contentImages(page).flatMap(({ image, score }) => (score >= MIN_LEAD_SCORE ? image : [])) : []

/** Returns every image that is more likely to be content than an advertisement or a part of the layout. */
export const fallbackImages = (page: Page): PageImage[] =>
  contentImages(page).flatMap(({ image, score }) =>
    score > (BACKDROP.test(image.url.slice(-120)) ? 0 : MIN_FALLBACK_SCORE) ? image : [],
  )
