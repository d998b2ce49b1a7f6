import { tidyLink } from '../text/links/tidy.ts'

/** What requests are grouped by when they take turns: the host and port, less `www.`. */
export const siteOfUrl = ({ host }: URL): string => host.replace(/^www\./, '').replace(/\.(?=:|$)/, '')

/** Empty for what is no link. */
export function siteOfLink(link: string): string {
  try {
    return siteOfUrl(tidyLink(link))
  } catch {
    return ''
  }
}
