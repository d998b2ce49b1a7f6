import { parseTypedLink } from '../text/links/parse.ts'

/** Returns the key under which per-host limits count a URL: its host and port, without `www.` or a trailing dot. */
export const hostKeyOf = ({ host }: URL): string => host.replace(/^www\./, '').replace(/\.(?=:|$)/, '')

/** Returns an empty string if the text is not a link. */
export function hostKeyOfLink(link: string): string {
  try {
    return hostKeyOf(parseTypedLink(link))
  } catch {
    return ''
  }
}
