import { isSiteName, resemblesSiteName } from '../../readers/html/layout/site.ts'
import { jsonLdSubjects, microdataSubjects } from '../../readers/html/layout/subjects.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import { type Page, perPage, perText } from '../../readers/html/page.ts'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { isGenericTitle } from '../../text/titles/generic.ts'
import { maskNonSeparators, splitTitle, type TitlePart, textOfParts } from '../../text/titles/parts.ts'
import { withoutAttachedSiteName } from './attached-site-name.ts'
import { mayNameParent, namesParent } from './parent-name.ts'
import { subjectHeading, subjectKey } from './subject-heading.ts'

/** A separator that a template leaves at either end when the site name or the section is empty. */
const DANGLING_SEPARATOR = /^[-–—·•»] | [-–—·•»:]$/g

function withoutDanglingSeparators(title: string): string {
  const masked = maskNonSeparators(title)
  return title.replace(DANGLING_SEPARATOR, (found, at: number) => (masked.startsWith(found, at) ? '' : found)) || title
}

/** The comparison keys of the headline as the main heading and JSON-LD state it, most trusted first. */
const headlineKeys = perPage((page): string[] => {
  const stated = jsonLdSubjects(page).flatMap(
    (thing) => thing.text('headline') ?? (thing.is(/Page$/) ? [] : thing.texts('name')),
  )
  const keys = stated.slice(0, 3).map((text) => comparisonKey(cleanText(text.slice(0, 1000))))
  return [subjectKey(page), ...keys].filter(Boolean)
})

/** Finds the consecutive parts of a title that together equal one of the `headlineKeys`. */
function findHeadlineParts(parts: readonly TitlePart[], page: Page): TitlePart[] | undefined {
  const keys = parts.map(({ text }) => comparisonKey(text))
  for (const headlineKey of headlineKeys(page)) {
    for (let from = 0; from < parts.length; from++) {
      let joined = ''
      for (let to = from; to < parts.length && joined.length < headlineKey.length; to++) {
        joined += keys[to]
        // A short heading may only name a section, so it must not beat a much longer first part.
        const isSection = from > 0 && headlineKey.length * 2 < (keys[0]?.length ?? 0)
        if (joined === headlineKey && !isSection) return parts.slice(from, to + 1)
      }
    }
  }
  return undefined
}

/**
 * Returns the index of the part that names the site, or -1. An exact match may be anywhere. A loose match must be the
 * last part, or a first part that is shorter than the second, and no colon may join it to its neighbour.
 */
function siteIndex(parts: readonly TitlePart[], page: Page): number {
  // In "Floods - Harbour Post: we were wrong", the site is being quoted, so its name is part of the headline.
  const isSpeaker = (index: number): boolean =>
    index > 0 && parts[index + 1]?.separatorBefore === 'colon' && parts[index]?.separatorBefore === 'dash'
  const exact = parts.findLastIndex(({ text }, index) => isSiteName(text, page) && !isSpeaker(index))
  if (exact >= 0) return exact
  const last = parts.at(-1)
  if (last && last.separatorBefore !== 'colon' && resemblesSiteName(last.text, page)) return parts.length - 1
  const [first, second] = parts
  const isShorter = first && second && first.text.length < second.text.length
  return isShorter && second.separatorBefore !== 'colon' && resemblesSiteName(first.text, page) ? 0 : -1
}

function withoutSiteParts(parts: TitlePart[], page: Page): TitlePart[] {
  const index = parts.length > 1 ? siteIndex(parts, page) : -1
  if (index < 0) return parts
  const [before, after] = [parts.slice(0, index), parts.slice(index + 1)]
  const isMeaningful = (side: TitlePart[]): boolean => side.some(({ text }) => !isGenericTitle(text))
  // The text after the site name is a slogan, unless nothing meaningful comes before the name.
  const rest = isMeaningful(before) ? before : after
  return isMeaningful(rest) ? withoutSiteParts(rest, page) : parts.slice(index, index + 1)
}

/**
 * Guesses the headline when nothing else on the page confirms it. It is the first segment between bars that is too long
 * to be a mere label.
 */
function mainSegment(parts: readonly TitlePart[]): TitlePart[] {
  const segments: TitlePart[][] = []
  for (const part of parts) {
    if (part.separatorBefore === 'bar' || segments.length === 0) segments.push([])
    segments.at(-1)?.push(part)
  }
  const lengthOf = (segment: TitlePart[]): number => (segment.at(-1)?.end ?? 0) - (segment[0]?.start ?? 0)
  const longest = Math.max(...segments.map(lengthOf))
  return segments.find((segment) => lengthOf(segment) >= Math.min(20, longest / 2.5)) ?? [...parts]
}

/** Returns the main heading if JSON-LD confirms it and the title only appends words to it for search engines. */
function confirmedPrefix(title: string, page: Page): string | undefined {
  const heading = subjectHeading(page)?.text
  const key = subjectKey(page)
  const isConfirmed = heading?.includes(' ') && headlineKeys(page).lastIndexOf(key) > 0
  return isConfirmed && comparisonKey(title) !== key && comparisonKey(title).startsWith(key) ? heading : undefined
}

/** Returns the main heading if it is the product's name and the title only adds a shop's words around it. */
function confirmedProductName(title: string, page: Page): string | undefined {
  const heading = subjectHeading(page)?.text
  const key = subjectKey(page)
  const isNamed = (thing: Thing): boolean =>
    thing.is(/^Product/) && comparisonKey(cleanText(thing.text('name') ?? '')) === key
  const isInside = heading?.includes(' ') && comparisonKey(title) !== key && comparisonKey(title).includes(key)
  return isInside && [...jsonLdSubjects(page), ...microdataSubjects(page)].some(isNamed) ? heading : undefined
}

/** Returns the main heading if the title only adds what the page belongs to, as in "Low Water, by The Keepers". */
function withoutParent(title: string, page: Page): string | undefined {
  const parent = cleanText(page.meta('og:title')[0]?.slice(0, 200) ?? '')
  const hasParent = parent && parent !== title && title.includes(parent) && namesParent(parent, page)
  return hasParent ? subjectHeading(page)?.text : undefined
}

/** Removes the site name, the section trail and the slogan from a declared title. */
export const extractHeadline = perText(perPage, (title, page): string => {
  const headline = withoutSiteAndSection(withoutDanglingSeparators(title), page)
  // The asterisks are left over from the Markdown source of the heading.
  if (/\*.+\*/.test(headline) && comparisonKey(headline) === subjectKey(page))
    return subjectHeading(page)?.text ?? headline
  return (
    confirmedPrefix(headline, page) ?? confirmedProductName(headline, page) ?? withoutParent(headline, page) ?? headline
  )
})

function withoutSiteAndSection(title: string, page: Page): string {
  const parts = splitTitle(title)
  const headlines = [subjectHeading(page)?.text, jsonLdSubjects(page)[0]?.text('headline')].flatMap(
    (each) => each || [],
  )
  if (parts.length < 2) return withoutAttachedSiteName(textOfParts(title, parts), page, headlines)

  const own = withoutSiteParts(parts, page)
  const whole = findHeadlineParts(parts, page)
  // Plugins copy the whole title into the structured data, so a match may still end with the site name.
  const last = whole?.at(-1)
  const endsWithSite =
    last &&
    !own.includes(last) &&
    last.separatorBefore !== 'colon' &&
    (last.separatorBefore === 'bar' || isSiteName(last.text, page))
  const kept = textOfParts(
    title,
    (endsWithSite ? undefined : whole) ?? findHeadlineParts(own, page) ?? mainSegment(own),
  )
  return own.length === parts.length ? withoutAttachedSiteName(kept, page, headlines) : kept
}

/** Returns false if a heading further down the page could still shorten or replace the title. */
export function isWholeHeadline(title: string, page: Page): boolean {
  const key = comparisonKey(title)
  if (subjectKey(page) === key) return true
  const hasShorterHeadline = headlineKeys(page).some(
    (headlineKey) => headlineKey !== key && key.startsWith(headlineKey),
  )
  const isUndisputed = splitTitle(title).length === 1 && new Set(page.meta('og:title')).size <= 1 && !hasShorterHeadline
  return isUndisputed && (subjectKey(page) !== '' || !mayNameParent(title, page))
}
