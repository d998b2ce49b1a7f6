import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import { isSiteName } from './site.ts'

/** Bytes of text: room for "Loading…", a skip link and a copyright line, but not for a paragraph. */
const MAX_SHELL_TEXT = 120
/** Class names can mislead, so no more than this is put down to menus and notices. */
const MAX_BOILERPLATE_TEXT = 800
const NON_CONTENT_ROLES = Role.hidden | Role.navigation | Role.footer | Role.overlay

/**
 * Whether a page has scripts and next to no content. One whose server has filled in its card says all that a preview
 * needs, and counts as a shell only where rules or plugins read its body.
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
