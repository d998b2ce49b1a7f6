import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import { isSiteName } from './site.ts'

/** This many bytes of text allow for "Loading…", a skip link and a copyright line, but not for a paragraph. */
const MAX_SHELL_TEXT = 120
/** Class names can mislead, so at most this many bytes are discounted as menus and notices. */
const MAX_BOILERPLATE_TEXT = 800
const NON_CONTENT_ROLES = Role.hidden | Role.navigation | Role.footer | Role.overlay

/**
 * Whether a page is an app shell: it has scripts and almost no content. A page with server-rendered card tags already
 * has all that a preview needs, so it counts as a shell only if `isBodyRead` is true.
 */
export function isAppShell(page: Page, isBodyRead: boolean): boolean {
  const { scripts, lines, textLength } = page.found
  if (scripts.length === 0) return false
  const boilerplate = lines.reduce(
    (sum, { length, region }) => sum + (region.inheritedRoles & NON_CONTENT_ROLES ? length : 0),
    0,
  )
  if (textLength - Math.min(boilerplate, MAX_BOILERPLATE_TEXT) > MAX_SHELL_TEXT) return false
  const [title] = [...page.meta('og:title'), ...page.meta('twitter:title')]
  const isDescribed = ['og:description', 'twitter:description', 'og:image'].some((name) => page.meta(name).length > 0)
  return isBodyRead || !title || !isDescribed || isSiteName(title.slice(0, 300), page)
}
