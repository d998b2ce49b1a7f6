import type { Settings } from '../model/options/index.ts'

/** Any other header of the caller's may be a key or a token, whatever its name. */
const HARMLESS = /^(?:accept|accept-language|user-agent|cache-control|pragma|dnt|from|sec-.+)$/
/** Headers copied from a browser would ask for codings that the client cannot decode. */
const SET_BY_CLIENT = /^(?:accept-encoding|connection|content-length|expect|keep-alive|transfer-encoding|upgrade)$/

export function basicCredentials({ username, password }: URL): string {
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
  return `Basic ${btoa(bytes)}`
}

/** A site that has `pt` need not take `pt-BR` for it, so the wider tag follows, as in a browser. A list is kept. */
function acceptLanguage(language: string): string {
  const [, wider] = /^([a-z]+)-[\w-]+$/i.exec(language) ?? []
  return wider ? `${language},${wider};q=0.9` : language
}

/** The headers for one request. `trusted` is the link itself, where the request is for its origin. */
export function requestHeaders(url: URL, settings: Settings, trusted: URL | undefined): Record<string, string> {
  const headers: Record<string, string> = {
    accept: 'text/html,application/xhtml+xml,*/*;q=0.8',
    'accept-language': acceptLanguage(settings.language),
    'user-agent': settings.userAgent,
  }
  const login = [url, trusted].find((each) => each?.username || each?.password)
  if (login) headers.authorization = basicCredentials(login)
  for (const [written, value] of Object.entries(settings.headers)) {
    const name = written.toLowerCase()
    if (!SET_BY_CLIENT.test(name) && (trusted || HARMLESS.test(name))) headers[name] = value
  }
  return headers
}

/** Whether the link is asked for with a login, or with a header that another site would not be trusted with. */
export function hasCredentials(link: URL, { headers }: Settings): boolean {
  const names = Object.keys(headers).map((name) => name.toLowerCase())
  const isSecret = (name: string): boolean => !HARMLESS.test(name) && !SET_BY_CLIENT.test(name)
  return Boolean(link.username || link.password) || names.some(isSecret)
}
