import { isFileName } from '../../../text/links/file-names.ts'
import { parseUrl, trimPastedLink } from '../../../text/links/parse.ts'

/**
 * Matches any scheme and common misspellings of http, so that an unusable link gets an error instead of being skipped.
 */
const SCHEME = /^(?:[a-z][a-z\d+.-]{0,30}:\/\/|h?t{1,3}ps?[:;]?\/|https?:\S)/i
const HOST = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}.-]{0,252}(?::\d{1,5})?(?=[/?#]|$)/u
const DOMAIN = /\.(?:[a-z]{2,24}|xn--[a-z\d-]+)$/
const IP_OR_LOCALHOST = /^(?:localhost[:/]|(?:\d{1,3}\.){3}\d{1,3}[:/])/
const SECOND_LINK = /[,;|]https?:\/\//i

export const hasScheme = (link: string): boolean => SCHEME.test(link)

/** Returns the link if a line or cell holds exactly one link. The scheme may be missing, as in `example.com/post`. */
export function parseSingleLink(written: string): string | undefined {
  const text = trimPastedLink(written)
  if (/[\s<>"]/.test(text) || SECOND_LINK.test(text)) return undefined
  if (hasScheme(text) || IP_OR_LOCALHOST.test(text)) return text
  const host = HOST.test(text) && parseUrl(`https://${text}`)?.hostname
  return host && DOMAIN.test(host) && !isFileName(host) && !host.includes('..') ? text : undefined
}
