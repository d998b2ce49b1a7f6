import type { Media } from '../../model/media.ts'
import { comparisonKey, decodePercents } from '../../text/clean.ts'
import { endsSentence, FOOTNOTE_MARK } from '../../text/prose.ts'
import type { FragmentTarget } from './collect/findings.ts'
import type { ImageTag } from './collect/image-tag.ts'
import type { Region } from './collect/outline.ts'
import { Role } from './collect/roles.ts'
import type { Fragment } from './fragment.ts'
import { isInBoilerplate } from './layout/boilerplate.ts'
import { contentImageOf } from './layout/decorative-images.ts'
import { mainHeading } from './layout/main-heading.ts'
import { imageOf } from './metadata/images.ts'
import type { Page } from './page.ts'

/** The part of a page that a link points at. */
export interface PageSection {
  heading?: string
  text?: string
  image?: Media
}

const MIN_PARAGRAPH = 25
/** A wrapper or an anchor may precede its heading by this many bytes of text, such as a number or a symbol. */
const BEFORE_HEADING = 3
const HEADING_DECORATION = /^[\s#¶§🔗\u200b]+|(?:[\s#¶§🔗\u200b]|\[[^\]]{1,30}\]){1,10}$/gu
const NOT_PROSE = Role.heading | Role.caption | Role.hidden
const OUTSIDE_CONTENT = Role.navigation | Role.overlay | Role.footer

const levelOf = ({ tag }: Region): number => Number(tag[1])

function firstParagraph(page: Page, from: number, to: number): string | undefined {
  const lines = page.found.lines.filter(
    ({ offset, length, linkLength, region }) =>
      offset >= from &&
      offset < to &&
      length >= MIN_PARAGRAPH &&
      linkLength < length * 0.6 &&
      !(region.inheritedRoles & NOT_PROSE),
  )
  const own = lines.slice(0, 20).filter(({ region }) => !isInBoilerplate(region, page, OUTSIDE_CONTENT | Role.quote))
  return (own.find(({ text }) => endsSentence(text)) ?? own[0])?.text.replace(FOOTNOTE_MARK, '')
}

function imageSection(tag: ImageTag | undefined, page: Page): PageSection | undefined {
  const image = tag && imageOf(tag)
  if (!tag || !image) return undefined
  const captions = page.found.regions.filter(({ roles, length }) => roles & Role.caption && length > 0)
  const caption =
    captions.find(({ offset }) => offset === tag.offset) ??
    captions.find(
      ({ offset, length }) => offset + length === tag.offset && offset >= (page.found.target?.offset ?? Infinity),
    )
  return { image, text: caption?.text ?? image.alt }
}

function headingSection(heading: Region, page: Page): PageSection {
  const { regions, images, textLength } = page.found
  const from = heading.offset + heading.length
  const next = regions.find(
    (each) => each.roles & Role.heading && each.offset >= from && levelOf(each) <= levelOf(heading),
  )
  const to = next?.offset ?? textLength + 1
  const image = images
    .filter(({ offset, region }) => offset >= from && offset <= to && !isInBoilerplate(region, page))
    .slice(0, 20)
    .map(contentImageOf)
    .find(Boolean)
  return { heading: heading.text.replace(HEADING_DECORATION, ''), text: firstParagraph(page, from, to), image }
}

function targetSection({ tag, offset, firstImage }: FragmentTarget, page: Page): PageSection | undefined {
  const { regions, images, lines } = page.found
  const imageTag = images[firstImage]
  const heading =
    regions.find(
      (each) =>
        each.roles & Role.heading &&
        each.length > 0 &&
        each.offset + each.length > offset &&
        each.offset <= offset + BEFORE_HEADING,
    ) ??
    regions.find(
      (each) => each.roles & Role.heading && each.length > 0 && each.offset + each.length === offset && tag === 'a',
    )
  const isFigure = ['figure', 'img', 'picture'].includes(tag)
  if (heading && !isFigure)
    return heading === mainHeading(page) || isInBoilerplate(heading, page, OUTSIDE_CONTENT)
      ? undefined
      : headingSection(heading, page)
  // A figure's caption may come before its image.
  if (
    imageTag &&
    imageTag.offset <= offset + (isFigure ? 500 : 0) &&
    (isFigure || (tag === 'div' && contentImageOf(imageTag)))
  )
    return imageSection(imageTag, page)
  const line = lines.find((each) => each.offset >= offset)
  if (!line || offset <= (mainHeading(page)?.offset ?? 0) || isInBoilerplate(line.region, page, OUTSIDE_CONTENT))
    return undefined
  // A <dt> is an entry in a glossary or a reference manual.
  if (tag === 'dt')
    return {
      heading: line.text.replace(HEADING_DECORATION, ''),
      text: firstParagraph(page, line.offset + line.length, offset + 2000),
    }
  const isPassage = ['p', 'li', 'blockquote'].includes(tag) || line.region.inheritedRoles & Role.comment
  return isPassage ? { text: firstParagraph(page, offset, offset + 500) } : undefined
}

/** Returns undefined if the page has no such section, or if the fragment refers to the whole page. */
export function findSection({ file, quote }: Fragment, page: Page): PageSection | undefined {
  const { images, lines, target } = page.found
  if (file) {
    const name = `/${file.replaceAll(' ', '_')}`
    return imageSection(
      images.find(({ src }) => src && decodePercents(src.value).includes(name)),
      page,
    )
  }
  const key = comparisonKey(quote ?? '')
  const passage = key
    ? lines.find(({ length, text }) => length >= MIN_PARAGRAPH && comparisonKey(text).includes(key))
    : undefined
  const section = target && targetSection(target, page)
  return passage ? { ...section, text: passage.text.replace(FOOTNOTE_MARK, '') } : section
}
