import type { Evidence } from '../readers/evidence.ts'
import { isHomePage } from '../readers/html/layout/site.ts'
import { isSameSite } from '../text/links/hosts.ts'
import { isWebUrl } from '../text/links/parse.ts'
import type { Field } from './field.ts'
import { final, meta, onPage } from './shared/sources.ts'
import { cleanUrl, isLeakedLocalUrl } from './shared/urls.ts'

const INDEX_FILE = /\/(?:index|default)\.\w+$/i
/** Path segments that a variant of a page (AMP, print, page 2) adds after its canonical path. */
const VARIANT_SUFFIX = /^(?:amp|print|embed|mobile|index\.\w+|\d+|(?:comment-)?page(?:\/|-)?\d*)(?:\/|$)/i
/** A path segment that holds an id or a headline names a page, not an index. */
const PAGE_SLUG = /\d{3}|[^/]+[-_][^/]+[-_]/

const foldersOf = ({ pathname }: URL): string[] => pathname.replace(INDEX_FILE, '').split('/').filter(Boolean)

/**
 * Whether the canonical URL points to a home page or an index above this page. That is a common template error: every
 * page names the root of its site, or of its project on a shared host.
 */
function isIndexAbove(target: URL, url: URL): boolean {
  const [above, own] = [foldersOf(target), foldersOf(url)]
  if (target.search || isHomePage(url)) return false
  if (!isSameSite(target, url)) return isHomePage(target) && own.length > 1
  if (isHomePage(target) && (above.length === 0 || own.length > 1)) return true
  if (own.length <= above.length || above.some((folder, index) => folder !== own[index])) return false
  const isIndex = INDEX_FILE.test(target.pathname) || (above.length <= 3 && !PAGE_SLUG.test(above.at(-1) ?? ''))
  return isIndex && !VARIANT_SUFFIX.test(own.slice(above.length).join('/'))
}

function reject(href: string, evidence: Evidence): string | undefined {
  const target = new URL(href)
  if (isLeakedLocalUrl(target, evidence)) return "a developer's own machine"
  if (!isWebUrl(evidence.url) || !isIndexAbove(target, evidence.url)) return undefined
  return isHomePage(target) ? 'the home page, on an inner page' : 'an index above the page'
}

export const canonical: Field<string> = {
  declared: [
    ...final(onPage('link:canonical', (page) => page.links('canonical').map(({ href }) => href))),
    ...meta('og:url'),
  ],
  clean: cleanUrl,
  reject,
}
