import { headingKey, mainHeading } from '../../readers/html/layout/main-heading.ts'
import { isSiteName, resemblesSiteName } from '../../readers/html/layout/site.ts'
import { jsonLdSubjects, microdataSubjects } from '../../readers/html/layout/subjects.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { isGenericTitle } from '../../text/titles/generic.ts'
import { splitTitle, type TitlePart, textOfParts } from '../../text/titles/parts.ts'
import { withoutAttachedSiteName } from './attached-site-name.ts'

/** What a template leaves where the site's name or the section is empty. */
const DANGLING_SEPARATOR = /^[-–—·•»] | [-–—·•»:]$/g

/** What else on the page tells the headline, the most trusted first, in comparable form. */
const headlineKeys = perPage((page): string[] => {
  const stated = jsonLdSubjects(page).flatMap(
    (thing) => thing.text('headline') ?? (thing.is(/Page$/) ? [] : thing.texts('name')),
  )
  const keys = stated.slice(0, 3).map((text) => comparisonKey(cleanText(text.slice(0, 1000))))
  return [headingKey(page), ...keys].filter(Boolean)
})

/** The run of parts that a witness spells. */
function findHeadlineParts(parts: readonly TitlePart[], page: Page): TitlePart[] | undefined {
  const keys = parts.map(({ text }) => comparisonKey(text))
  for (const headlineKey of headlineKeys(page)) {
    for (let from = 0; from < parts.length; from++) {
      let joined = ''
      for (let to = from; to < parts.length && joined.length < headlineKey.length; to++) {
        joined += keys[to]
        // A heading that names a section must not beat the longer headline before it.
        const isSection = from > 0 && headlineKey.length * 2 < (keys[0]?.length ?? 0)
        if (joined === headlineKey && !isSection) return parts.slice(from, to + 1)
      }
    }
  }
  return undefined
}

/** The place of the site's name among the parts. Only the last part may be a loose likeness, and never after a colon. */
function siteIndex(parts: readonly TitlePart[], page: Page): number {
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
  // What follows the site's name is its slogan, unless there is nothing to speak of before it.
  const rest = isMeaningful(before) ? before : after
  return isMeaningful(rest) ? withoutSiteParts(rest, page) : parts.slice(index, index + 1)
}

/** With no witness, the headline is the first stretch between bars, unless that is a mere label before it. */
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

/** The heading, where the structured data has the same words and the title only adds some for search engines. */
function confirmedPrefix(title: string, page: Page): string | undefined {
  const heading = mainHeading(page)?.text
  const key = headingKey(page)
  const isConfirmed = heading?.includes(' ') && headlineKeys(page).lastIndexOf(key) > 0
  return isConfirmed && comparisonKey(title) !== key && comparisonKey(title).startsWith(key) ? heading : undefined
}

/** The product's name, where the heading has it too and the title puts a shop's words around it. */
function confirmedProductName(title: string, page: Page): string | undefined {
  const heading = mainHeading(page)?.text
  const key = headingKey(page)
  const isNamed = (thing: Thing): boolean =>
    thing.is(/^Product/) && comparisonKey(cleanText(thing.text('name') ?? '')) === key
  const isInside = heading?.includes(' ') && comparisonKey(title) !== key && comparisonKey(title).includes(key)
  return isInside && [...jsonLdSubjects(page), ...microdataSubjects(page)].some(isNamed) ? heading : undefined
}

/** A declared title less the site's name, the section trail and the slogan. */
export function extractHeadline(title: string, page: Page): string {
  const headline = withoutSiteAndSection(title.replace(DANGLING_SEPARATOR, '') || title, page)
  // Left over from the Markdown that the heading was made of.
  if (/\*.+\*/.test(headline) && comparisonKey(headline) === headingKey(page))
    return mainHeading(page)?.text ?? headline
  return confirmedPrefix(headline, page) ?? confirmedProductName(headline, page) ?? headline
}

function withoutSiteAndSection(title: string, page: Page): string {
  const parts = splitTitle(title)
  const headlines = [mainHeading(page)?.text, jsonLdSubjects(page)[0]?.text('headline')].flatMap((each) => each || [])
  if (parts.length < 2) return withoutAttachedSiteName(textOfParts(title, parts), page, headlines)

  const own = withoutSiteParts(parts, page)
  const whole = findHeadlineParts(parts, page)
  // Plugins copy the whole title, site and all, into the structured data.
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

/** False where a heading further down the page could still shorten the title. */
export function isWholeHeadline(title: string, page: Page): boolean {
  const key = comparisonKey(title)
  const hasShorterHeadline = headlineKeys(page).some(
    (headlineKey) => headlineKey !== key && key.startsWith(headlineKey),
  )
  const isUndisputed = splitTitle(title).length === 1 && new Set(page.meta('og:title')).size <= 1 && !hasShorterHeadline
  return isUndisputed || headingKey(page) === key
}
