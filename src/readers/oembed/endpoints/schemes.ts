import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { publicHref } from '../../../text/links/parse.ts'
import type { ResolvedEndpoint } from './endpoint.ts'

const SCHEME_PARTS = /^(?:https?|\*):\/\/([^/]+)(.*)$/i

/** `*` stands for anything. One pass, so that no link can make it slow. */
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

/** Host and path are compared apart, so that a `*` in the host cannot reach into the path. */
function matchesScheme(url: URL, scheme: string | RegExp): boolean {
  if (typeof scheme !== 'string') return publicHref(url).search(scheme) >= 0
  const [, host = '', written = ''] = SCHEME_PARTS.exec(scheme) ?? []
  const path = written.replace(/[^!-~\p{Cs}]+/gu, encodeURIComponent)
  // Lists are loose about http and https, and about www.
  const site = url.host.replace(/^www\./, '')
  const matchesHost = [site, `www.${site}`].some((each) => matchesGlob(each, host.toLowerCase()))
  const { pathname, search, hash } = url
  const candidates = path.includes('#') ? [pathname + search + hash] : [pathname + search, pathname]
  return matchesHost && candidates.some((each) => matchesGlob(each, path || '/*'))
}

/** The first endpoint that answers for the link. */
export function matchEndpoint(
  endpoints: readonly OEmbedEndpoint[],
  link: URL,
  source: ResolvedEndpoint['source'],
): ResolvedEndpoint | undefined {
  const found = endpoints.find(({ schemes }) => schemes.some((scheme) => matchesScheme(link, scheme)))
  const isXmlOnly = found?.formats?.includes('xml') && !found.formats.includes('json')
  return found && { url: found.url, resourceUrl: publicHref(link), format: isXmlOnly ? 'xml' : 'json', source }
}
