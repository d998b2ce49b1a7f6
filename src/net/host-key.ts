import { parseTypedLink } from '../text/links/parse.ts'

/** What requests are grouped by when they take turns: the host and port, less `www.`. */
export const hostKeyOf = ({ host }: URL): string => host.replace(/^www\./, '').replace(/\.(?=:|$)/, '')

/** Empty for what is no link. */
export function hostKeyOfLink(link: string): string {
  try {
    return hostKeyOf(parseTypedLink(link))
  } catch {
    return ''
  }
}
