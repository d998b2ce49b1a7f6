// Removes a site name that is joined to the headline without one of the usual separators.

import { isSiteName } from '../../readers/html/layout/site.ts'
import type { Page } from '../../readers/html/page.ts'
import { comparisonKey } from '../../text/clean.ts'
import { maskNonSeparators } from '../../text/titles/parts.ts'

const BRACKETED_END = /^(.+?)\s*[[(【（]([^[\]()（）]+)[\])】）]$/
const BRACKETED_START = /^[[【]([^[\]【】]+)[\]】]\s*(.+)$/
/** Matches any symbol between spaces, a few symbols without spaces, and the gap after a sentence. */
const UNUSUAL_SEPARATOR =
  / [^\p{L}\p{N}\s&+'"„“”‘’()[\]$€£#]{1,4} |\s?[_•·»›→~@]\s?|(?<=\S)[-–—] | [-–—](?=\S)|[–—]|(?<=[.!?]) /gu
const MAX_SITE_NAME = 60

/** Handles "Tides [Vimeo]" and "[Vimeo] Tides". */
function withoutBracketed(title: string, page: Page): string | undefined {
  const [, before, bracketed] = BRACKETED_END.exec(title) ?? []
  if (before && bracketed && isSiteName(bracketed, page)) return before
  const [, label, after] = BRACKETED_START.exec(title) ?? []
  return label && isSiteName(label, page) ? after : undefined
}

/** Handles "Tides ⚓ Vimeo", "Tides_Vimeo" and "Vimeo → Tides". */
function withoutSeparated(title: string, page: Page): string | undefined {
  const isSite = (text: string): boolean => text.length < MAX_SITE_NAME && isSiteName(text, page)
  for (const { 0: separator, index } of maskNonSeparators(title).matchAll(UNUSUAL_SEPARATOR)) {
    const [before, after] = [title.slice(0, index), title.slice(index + separator.length)]
    if (!before || !after) continue
    if (isSite(after)) return before
    // A leading site name needs spaces around its separator. Otherwise it may just start a sentence or a compound name.
    if (/^ .+ $/.test(separator) && isSite(before)) return after
  }
  return undefined
}

/** Handles "Tides on Vimeo", "Tides, Vimeo" and "Vimeo Spring tides", if the page also has the headline on its own. */
function matchKnownHeadline(title: string, page: Page, headlines: readonly string[]): string | undefined {
  for (const headline of headlines) {
    if (title.length - headline.length > MAX_SITE_NAME || title === headline) continue
    const after = title.startsWith(headline) ? title.slice(headline.length) : ''
    const before = title.endsWith(headline) && headline.includes(' ') ? title.slice(0, -headline.length) : ''
    const rest = after.replace(/^ \p{Ll}{1,3} /u, '') || before
    if (comparisonKey(rest) && isSiteName(rest, page)) return headline
  }
  return undefined
}

export const withoutAttachedSiteName = (title: string, page: Page, headlines: readonly string[]): string =>
  withoutBracketed(title, page) ??
  (headlines.includes(title) ? title : (matchKnownHeadline(title, page, headlines) ?? withoutSeparated(title, page))) ??
  title
