// Conditional requests (RFC 9110, section 13), with which the cache revalidates an entry.
import type { Resource } from '../model/resource.ts'

/** The values with which a server can tell that a page has not changed. */
export interface Validators {
  /** The URL after redirects. The values mean nothing for any other (RFC 9110, section 15.4). */
  url: string
  etag?: string
  lastModified?: string
}

const resourceKey = ({ origin, pathname, search }: URL): string => origin + pathname + search

/** Returns the headers that make a request conditional, or none if the validators belong to another URL. */
export function conditionalHeaders(url: URL, validators: Validators | undefined): Record<string, string> {
  if (validators?.url !== resourceKey(url)) return {}
  const { etag, lastModified } = validators
  return { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) }
}

export const isNotModified = ({ status, url }: Resource, validators: Validators | undefined): boolean =>
  status === 304 && validators?.url === resourceKey(url)

export function validatorsOf({
  url,
  headers,
  redirects,
}: Pick<Resource, 'url' | 'headers' | 'redirects'>): Validators | undefined {
  // A conditional request would stop at a page that redirects by meta refresh or script, and never reach this one.
  if (redirects.some(({ status }) => status < 300 || status >= 400)) return undefined
  const etag = headers.get('etag') ?? undefined
  const lastModified = headers.get('last-modified') ?? undefined
  return etag || lastModified ? { url: resourceKey(url), etag, lastModified } : undefined
}
