import { isOnMainSite } from './match.ts'
import type { Site } from './site.ts'

/** Returns the domain of one of a site's `shareLinks`. */
export const domainOfShareLink = (form: string): string => form.slice(0, form.indexOf('/'))

/** Returns the title for a link that has one of the site's `shareLinks` forms. */
export function shareLinkTitle({ domains, shareLinks = {} }: Site, url: URL): string | undefined {
  for (const [form, title] of Object.entries(shareLinks)) {
    const domain = domainOfShareLink(form)
    const path = form.slice(domain.length).replaceAll('*', '([^/]+)')
    const hosts = [domain, ...domains.filter((each) => each.endsWith(`.${domain}`))]
    const found = isOnMainSite(url, hosts) && new RegExp(`^${path}`).exec(url.pathname)
    if (found) return title.replace('$1', () => found[1] ?? '')
  }
  return undefined
}
