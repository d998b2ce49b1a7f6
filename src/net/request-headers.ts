import { USER_AGENT } from '../model/options/fetching.ts'
import type { Settings } from '../model/options/index.ts'

/** Only these of the caller's headers go to other origins. Any other may hold a key or a token, whatever its name. */
const HARMLESS = /^(?:accept|accept-language|user-agent|cache-control|pragma|dnt|from|sec-.+)$/
/** The HTTP client sets these itself. Copied from a browser, they could ask for an encoding that it cannot decode. */
const SET_BY_CLIENT = /^(?:accept-encoding|connection|content-length|expect|keep-alive|transfer-encoding|upgrade)$/

export function basicCredentials({ username, password }: URL): string {
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
  return `Basic ${btoa(bytes)}`
}

/** Adds `pt` after `pt-BR`, as browsers do, because a site need not match one to the other. A list is left unchanged. */
function acceptLanguage(language: string): string {
  const [, wider] = /^([a-z]+)-[\w-]+$/i.exec(language) ?? []
  return wider ? `${language},${wider};q=0.9` : language
}

/** Adds the operator's contact to the default User-Agent. Crossref looks for `mailto:` before an email address. */
export function userAgentOf({ userAgent, contact }: Settings): string {
  if (!contact || userAgent !== USER_AGENT) return userAgent
  const address = /^https?:/i.test(contact) ? `+${contact}` : `mailto:${contact.replace(/^mailto:/i, '')}`
  return `${userAgent.slice(0, -1)}; ${address})`
}

/** Returns the headers for one request. Pass the link as `trusted` if the request may carry the link's credentials. */
export function requestHeaders(url: URL, settings: Settings, trusted: URL | undefined): Record<string, string> {
  const headers: Record<string, string> = {
    accept: 'text/html,application/xhtml+xml,*/*;q=0.8',
    'accept-language': acceptLanguage(settings.language),
    'user-agent': userAgentOf(settings),
  }
  const login = [url, trusted].find((each) => each?.username || each?.password)
  if (login) headers.authorization = basicCredentials(login)
  for (const [written, value] of Object.entries(settings.headers)) {
    const name = written.toLowerCase()
    if (!SET_BY_CLIENT.test(name) && (trusted || HARMLESS.test(name))) headers[name] = value
  }
  return headers
}

/** Whether the link is requested with a user name and password, or with a header that may hold a secret. */
export function hasCredentials(link: URL, { headers }: Settings): boolean {
  const names = Object.keys(headers).map((name) => name.toLowerCase())
  const isSecret = (name: string): boolean => !HARMLESS.test(name) && !SET_BY_CLIENT.test(name)
  return Boolean(link.username || link.password) || names.some(isSecret)
}
