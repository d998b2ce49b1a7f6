import { tidyLink } from '../text/links/tidy.ts'

/** What links are grouped by when they take turns: the host and port, less `www.`. Empty for what is no link. */
export function siteOfLink(link: string): string {
  try {
    return tidyLink(link).host.replace(/^www\./, '')
  } catch {
    return ''
  }
}
