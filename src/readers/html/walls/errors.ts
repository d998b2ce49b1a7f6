import { mainHeading } from '../layout/main-heading.ts'
import type { Page } from '../page.ts'
import {
  hasOwnCard,
  isAboutWall,
  isPublishedWork,
  MAX_CHALLENGE_TEXT,
  MAX_FORM_TEXT,
  matchesApartFromSiteName,
  titleMatches,
  titleOrHeadingMatches,
} from './checks.ts'
import * as patterns from './patterns.ts'

export function isMissing(page: Page): boolean {
  // A page that discusses the error has the error's name in its URL.
  if (
    isPublishedWork(page) ||
    (/404|not.?found/i.test(page.url.pathname) && page.found.textLength > MAX_CHALLENGE_TEXT)
  )
    return false
  if (titleMatches(page, patterns.MISSING_TITLE))
    return !hasOwnCard(page) || matchesApartFromSiteName(page.meta('og:title')[0], patterns.MISSING_TITLE, page)
  const heading = page.found.textLength < MAX_FORM_TEXT && !hasOwnCard(page) ? mainHeading(page) : undefined
  return heading?.tag === 'h1' && patterns.MISSING_TITLE.test(heading.text)
}

/** Whether the page reports a server or application error although its status is successful. */
export const isErrorPage = (page: Page): boolean =>
  titleOrHeadingMatches(page, patterns.ERROR_TITLE) && !isAboutWall(page)
