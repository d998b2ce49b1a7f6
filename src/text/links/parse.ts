import { DescryError } from '../../model/errors.ts'
import { withoutCredentials } from './credentials.ts'
import { isFileName } from './file-names.ts'

export const MAX_URL_LENGTH = 16_384

const ENCLOSING_PAIRS = new Map(
  ['""', "''", '``', '<>', '()', '[]', '“”', '‘’', '„“', '«»', '»«', '「」', '『』', '（）', '《》', '【】'].map(
    ([open, close]) => [open, close],
  ),
)
export const INVISIBLE = /[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g
const SCHEME = /^([a-z][a-z\d+.-]*):/i
const HOST_AND_PORT = /^(?!(?:tel|sms|mailto|fax|callto|geo|urn|data|javascript):)[^\s/:@]+:\d{1,5}(?:[/?#]|$)/i
const PATH = /^(?:\.{1,2}[/\\]|~\/|\/(?!\/)|\\|[a-z]:[/\\])/i

export const isWebUrl = (url: URL): boolean => url.protocol === 'https:' || url.protocol === 'http:'

export const looksLikePath = (text: string): boolean => PATH.test(text) || /^file:/i.test(text) || isFileName(text)

export function parseUrl(text: string, base?: URL | string): URL | undefined {
  try {
    // `new URL` parses the base even for an absolute URL. Leaving it out saves that work in the most common case.
    return new URL(text, text.startsWith('https://') ? undefined : base)
  } catch {
    return undefined
  }
}

/** Parses a text as an http(s) URL. Returns `undefined` if it is invalid, too long or has another scheme. */
export function webUrl(text: string | undefined, base?: URL | string): URL | undefined {
  const url = text && text.length <= MAX_URL_LENGTH ? parseUrl(text, base) : undefined
  return url && isWebUrl(url) ? url : undefined
}

/** Returns a URL without its user name and password, so that it is safe to show or store. */
export function publicHref(url: URL): string {
  if (!url.username && !url.password) return url.href
  const bare = new URL(url)
  bare.username = ''
  bare.password = ''
  return bare.href
}

/** Removes the spaces, quotes, brackets and invisible characters that often come with a pasted link. */
export function trimPastedLink(typed: string): string {
  let text = typed.replace(INVISIBLE, '').trim()
  while (text.length > 1 && ENCLOSING_PAIRS.get(text[0]) === text.at(-1)) text = text.slice(1, -1).trim()
  return text
}

/**
 * Parses a link as people type or paste it, and assumes `https://` if it has no scheme. Throws `invalid_url` if it is
 * not a web link.
 */
export function parseTypedLink(link: unknown): URL {
  if (typeof link !== 'string' && !(link instanceof URL)) {
    throw new DescryError('invalid_url', `A link must be a string or a URL, not ${link === null ? link : typeof link}.`)
  }
  const typed = String(link)
  if (typed.length > MAX_URL_LENGTH) {
    throw new DescryError('invalid_url', `The link is longer than ${MAX_URL_LENGTH} characters. Pass a shorter one.`)
  }
  const text = trimPastedLink(typed)
  if (!text) throw new DescryError('invalid_url', 'The link is empty. Pass a URL such as https://example.com.')
  if (looksLikePath(text)) {
    const problem = isFileName(text) ? 'looks like a file name' : 'is a local file'
    throw invalidLinkError(text, `${problem}. Pass an http(s) link, or set allowFiles.`)
  }

  const scheme = HOST_AND_PORT.test(text) ? undefined : SCHEME.exec(text)?.[1]?.toLowerCase()
  if (scheme && scheme !== 'http' && scheme !== 'https') {
    throw invalidLinkError(text, 'is not a web link. Pass one that begins with http:// or https://.')
  }
  const url = parseUrl(scheme ? text : `https://${text}`)
  // Without a scheme, name@host is an email address.
  if (!url || (!scheme && url.username) || /^\.|\.\./.test(url.hostname)) {
    throw invalidLinkError(text, 'is not a valid link. Check it for typing mistakes.')
  }
  return url
}

function invalidLinkError(text: string, reason: string): DescryError {
  const shown = withoutCredentials(text).slice(0, 200)
  return new DescryError('invalid_url', `${JSON.stringify(shown)} ${reason}`)
}
