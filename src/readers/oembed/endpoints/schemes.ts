import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { publicHref } from '../../../text/links/parse.ts'
import type { ResolvedEndpoint } from './endpoint.ts'

const SCHEME_PARTS = /^(?:https?|\*):\/\/([^/]+)(.*)$/i

/**
 * Matches a pattern in which `*` stands for any text. It makes one pass with `indexOf`, because the equivalent regular
 * expression could backtrack for a long time on a crafted link.
 */
function matchesGlob(text: string, pattern: string): boolean {
  const [first = '', ...rest] = pattern.split('*')
  const last = rest.pop()
  if (last === undefined) return text === first
  if (!text.startsWith(first)) return false
  let at = first.length
  for (const part of rest) {
    const found = text.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return text.length - last.length >= at && text.endsWith(last)
}

export const hostPatternOf = (scheme: string): string | undefined => SCHEME_PARTS.exec(scheme)?.[1]?.toLowerCase()

/**
 * Tests a URL against an oEmbed URL scheme. The host and path are compared separately, so that a `*` in the host cannot
 * match part of the path.
 */
function matchesScheme(url: URL, scheme: string | RegExp): boolean {
  if (typeof scheme !== 'string') return publicHref(url).search(scheme) >= 0
  const [, host = '', written = ''] = SCHEME_PARTS.exec(scheme) ?? []
  const path = written.replace(/[^!-~\p{Cs}]+/gu, encodeURIComponent)
  // Provider lists are inconsistent about http, https and www, so those differences are ignored.
  const site = url.host.replace(/^www\./, '')
  const matchesHost = [site, `www.${site}`].some((each) => matchesGlob(each, host.toLowerCase()))
  const { pathname, search, hash } = url
  const candidates = path.includes('#') ? [pathname + search + hash] : [pathname + search, pathname]
  return matchesHost && candidates.some((each) => matchesGlob(each, path || '/*'))
}

/** Returns the first endpoint that has a scheme matching the link. */
export function matchEndpoint(
  endpoints: readonly OEmbedEndpoint[],
  link: URL,
  source: ResolvedEndpoint['source'],
): ResolvedEndpoint | undefined {
  const found = endpoints.find(({ schemes }) => schemes.some((scheme) => matchesScheme(link, scheme)))
  const isXmlOnly = found?.formats?.includes('xml') && !found.formats.includes('json')
  return found && { url: found.url, resourceUrl: publicHref(link), format: isXmlOnly ? 'xml' : 'json', source }
}
