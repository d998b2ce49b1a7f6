import { cleanText } from '../../../text/clean.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { findUrlInQuery } from '../../../text/links/wrappers.ts'
import { isGenericTitle } from '../../../text/titles/generic.ts'
import { splitTitle } from '../../../text/titles/parts.ts'
import type { Region } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { hasHomePageCard, isHomePage, isSiteName } from '../layout/site.ts'
import type { Page } from '../page.ts'
import { findRefreshTarget } from './refresh.ts'
import { findScriptRedirects } from './script.ts'

/** This many bytes of text allow for "Opening …", the URL, and a note on what to do if nothing happens. */
const MAX_REDIRECT_TEXT = 400
const MAX_SCRIPTS = 30
const EXIT_PATH =
  /(?:^|[/_.-])(?:redirect\w*|redir|out(?:going|bound)?|away|leav\w+|link\w*|go(?:to)?|exit|external|jump)\b/i

const withoutFragment = ({ href }: URL): string => href.split('#', 1)[0] ?? href

const hasLittleText = ({ found: { textLength, lines } }: Page, limit = MAX_REDIRECT_TEXT): boolean =>
  textLength < limit * 4 && lines.reduce((sum, { length, linkLength }) => sum + length - linkLength, 0) < limit

function scriptTarget(page: Page): URL | undefined {
  if (!hasLittleText(page)) return undefined
  return page.found.scripts
    .slice(0, MAX_SCRIPTS)
    .flatMap(findScriptRedirects)
    .flatMap((written) => webUrl(written, page.base) ?? [])
    .find((target) => withoutFragment(target) !== withoutFragment(page.url))
}

/** Returns the target of a "You are leaving for …" page, which links to the URL in its own query string. */
function exitWarningTarget(page: Page): URL | undefined {
  const target =
    EXIT_PATH.test(page.url.pathname) && hasLittleText(page, MAX_REDIRECT_TEXT * 2) && findUrlInQuery(page.url)
  const leadsThere = ({ roles, href }: Region): boolean =>
    (roles & Role.link) !== 0 && page.resolve(href?.value) === (target || undefined)?.href
  return target && page.found.regions.some(leadsThere) ? target : undefined
}

/** Returns the target of a client-side redirect: a refresh, a script or an exit warning. */
export function findClientRedirect(page: Page, refreshHeader?: string | null): URL | undefined {
  return findRefreshTarget(page, refreshHeader) ?? scriptTarget(page) ?? exitWarningTarget(page)
}

/** Whether the page has a card made for the shared link, and not the redirecting site's generic card. */
export function hasFullCard(page: Page): boolean {
  const first = (...names: string[]): string | undefined => names.flatMap((name) => page.meta(name))[0]
  const title = cleanText(first('og:title', 'twitter:title')?.slice(0, 300) ?? '')
  const isGenericCard =
    isGenericTitle(title) || isSiteName(splitTitle(title)[0]?.text ?? title, page) || hasHomePageCard(page)
  return (
    !isGenericCard &&
    !isHomePage(page.url) &&
    first('og:description', 'og:image', 'twitter:description', 'twitter:image') !== undefined
  )
}
