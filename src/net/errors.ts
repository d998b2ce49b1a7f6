import { DescryError, messageOf } from '../model/errors.ts'
import { isLocalFault, localFaultError } from '../model/local-faults.ts'
import type { HeaderList } from '../model/resource.ts'
import { publicHref } from '../text/links/parse.ts'

const EXPLANATIONS: [RegExp, string][] = [
  [/^(?:ENOTFOUND|EAI_)/, 'the name was not found. Check the spelling and your connection'],
  [/^ECONNREFUSED/, 'the connection was refused. Check the address and the port'],
  [/^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT)/, 'the connection was cut. Try again, or set retries'],
  [/^(?:E(?:HOST|NET)UNREACH|ETIMEDOUT)/, 'there is no route to it. Check your connection or proxy'],
  [/^CERT_HAS_EXPIRED/, 'its certificate has expired. Only its owner can fix that'],
  [/^ERR_TLS_CERT_ALTNAME/, 'its certificate is for another name. Try the link with or without its www'],
  [
    /^UNABLE_TO_VERIFY_LEAF/,
    "it did not send its issuer's certificate, and no trusted one was found. Add the issuer to NODE_EXTRA_CA_CERTS",
  ],
  [
    /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/,
    'its certificate is not trusted. For a private authority, set NODE_EXTRA_CA_CERTS',
  ],
  [
    /^ERR_SSL_(?:UNSAFE_LEGACY|UNSUPPORTED_PROTOCOL|DH_KEY|TLSV1_ALERT_PROTOCOL)/,
    'its TLS is too old to be safe. Try the link with http://, or pass a fetch that allows it',
  ],
  [/^(?:UND_ERR_HEADERS_OVERFLOW|HPE_HEADER_OVERFLOW)/, 'its headers are too large. Check the link'],
  [/^HPE_/, 'its reply is not valid HTTP. Check the address and the port'],
  [/^(?:ERR_SSL|EPROTO)/, 'it does not serve https on that port. Try the link with http://'],
  [/^(?:Z_|ERR__ERROR|ERR_BROTLI)/, 'its compressed reply is damaged. Try again later'],
]

export function causesOf(error: unknown): unknown[] {
  const causes = [error]
  for (let last = error; last instanceof Error && last.cause && causes.length < 8; last = last.cause)
    causes.push(last.cause)
  return causes
}

export const codesOf = (error: unknown): string[] =>
  causesOf(error).flatMap((cause) => (Object(cause).code === undefined ? [] : String(Object(cause).code)))

/** Explains why a request failed. If the HTTP client wrapped a `DescryError`, such as the SSRF guard's, that is returned. */
export function networkError(error: unknown, url: URL): DescryError {
  const causes = causesOf(error)
  const own = causes.find((cause) => cause instanceof DescryError)
  if (own) return own
  if (isLocalFault(error)) return localFaultError(error, 'network')
  const codes = codesOf(error)
  const known = EXPLANATIONS.find(([pattern]) => codes.some((code) => pattern.test(code)))?.[1]
  const reason = known ?? `${messageOf(causes.at(-1)).split('\n')[0]}. Try again, or check the link`
  return new DescryError('network', `Could not read from ${url.host}: ${reason}.`, { cause: error })
}

export const isTransientStatus = (status: number): boolean => status === 429 || (status >= 500 && status < 600)

/** Whether a retry of the same request may succeed. */
export function isTransient({ code, status = 0 }: { code: string; status?: number }): boolean {
  return isTransientStatus(status) || status === 408 || code === 'network' || code === 'timeout'
}

/** Whether an error or one of its causes is transient, or names a time at which to try again. */
export const hasTransientCause = (error: unknown): boolean =>
  causesOf(error).some((cause) => isTransient(Object(cause)) || Object(cause).retryAfter > 0)

/** Returns `Retry-After` in milliseconds. The header holds either seconds or a date (RFC 9110, section 10.2.3). */
export function retryAfterOf(headers: HeaderList): number | undefined {
  const value = headers.get('retry-after')?.trim()
  if (!value) return undefined
  if (/^\d+$/.test(value)) return Number(value) * 1000
  const date = httpDate(value)
  // The date is compared with the server's own clock, which may be far from ours.
  return date && Math.max(0, date - (httpDate(headers.get('date') ?? '') ?? Date.now()))
}

/** All three HTTP date formats are in GMT, although the asctime format does not say so. */
function httpDate(text: string): number | undefined {
  return (/^[a-z]{3}/i.test(text) && Date.parse(text.endsWith('GMT') ? text : `${text} GMT`)) || undefined
}

function remedyFor(status: number): string {
  if (status === 404 || status === 410) return 'The page is not there: check the link.'
  if (status === 401 || status === 403) return 'It refuses this request: pass credentials in headers if you have them.'
  if (status === 407) return 'Put the user name and password in the proxy URL.'
  return isTransientStatus(status) ? 'Try again later, or set retries.' : 'Check the link.'
}

export function statusError({ url, status, headers }: { url: URL; status: number; headers: HeaderList }): DescryError {
  const message = `${publicHref(url)} answered with status ${status}. ${remedyFor(status)}`
  return new DescryError('http_status', message, { status, url: publicHref(url), retryAfter: retryAfterOf(headers) })
}
