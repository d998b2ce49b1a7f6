// A site's name that no usual separator parts from the headline.

import { isSiteName } from '../../readers/html/layout/site.ts'
import type { Page } from '../../readers/html/page.ts'
import { comparisonKey } from '../../text/clean.ts'

const BRACKETED_END = /^(.+?)\s*[[(【（]([^[\]()（）]+)[\])】）]$/
const BRACKETED_START = /^[[【]([^[\]【】]+)[\]】]\s*(.+)$/
/** Any sign with a space on both sides, a few with none, and the end of a sentence. */
const UNUSUAL_SEPARATOR =
  / [^\p{L}\p{N}\s&+'"„“”‘’()[\]$€£#]{1,4} |\s?[_•·»›→~@]\s?|(?<=\S)[-–—] | [-–—](?=\S)|[–—]|(?<=[.!?]) /gu
const MAX_SITE_NAME = 60

/** "Tides [Vimeo]" and "[Vimeo] Tides". */
function withoutBracketed(title: string, page: Page): string | undefined {
  const [, before, bracketed] = BRACKETED_END.exec(title) ?? []
  if (before && bracketed && isSiteName(bracketed, page)) return before
  const [, label, after] = BRACKETED_START.exec(title) ?? []
  return label && isSiteName(label, page) ? after : undefined
}

/** "Tides ⚓ Vimeo", "Tides_Vimeo" and "Vimeo → Tides". */
function withoutSeparated(title: string, page: Page): string | undefined {
  const isSite = (text: string): boolean => text.length < MAX_SITE_NAME && isSiteName(text, page)
  for (const { 0: separator, index } of title.matchAll(UNUSUAL_SEPARATOR)) {
    const [before, after] = [title.slice(0, index), title.slice(index + separator.length)]
    if (!before || !after) continue
    if (isSite(after)) return before
    // A sentence or a name with a dash may well begin with the site's name.
    if (/^ .+ $/.test(separator) && isSite(before)) return after
  }
  return undefined
}

/** "Tides on Vimeo", "Tides, Vimeo" and "Vimeo Tides", where the page has the headline by itself too. */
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
