import type { Page } from '../page.ts'
import { mainHeading } from '../survey/layout.ts'
import { FORM_TEXT, hasOwnCard, isAboutIt, isHeaded, isOwnWork, isTitled, LITTLE_TEXT, saysOnly } from './marks.ts'
import * as signs from './signs.ts'

export function isMissing(page: Page): boolean {
  // A page about the error has it in its address.
  if (isOwnWork(page) || (/404|not.?found/i.test(page.url.pathname) && page.found.textLength > LITTLE_TEXT))
    return false
  if (isTitled(page, signs.MISSING_TITLE))
    return !hasOwnCard(page) || saysOnly(page.meta('og:title')[0], signs.MISSING_TITLE, page)
  const heading = page.found.textLength < FORM_TEXT && !hasOwnCard(page) ? mainHeading(page) : undefined
  return heading?.tag === 'h1' && signs.MISSING_TITLE.test(heading.text)
}

/** A server's or an application's failure, sent as if all were well. */
export const isErrorPage = (page: Page): boolean => isHeaded(page, signs.ERROR_TITLE) && !isAboutIt(page)
