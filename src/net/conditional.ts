import type { Resource } from '../model/resource.ts'
import type { RequestOptions } from './fetcher.ts'

/** What lets a server say that an address has not changed. */
export interface Validators {
  /** After redirects. */
  url: string
  etag?: string
  lastModified?: string
}

/** A preview that a cache asks for. `held` is sent to the server, and `seen` is filled in from its reply. */
export interface Refresh {
  held?: Validators
  seen?: Validators
}

/** Ends a preview whose page is as `held` describes it. */
export class Unchanged extends Error {}

export function conditionsOf(held: Validators | undefined): RequestOptions['conditions'] {
  if (!held) return undefined
  const { url, etag, lastModified } = held
  return {
    url,
    headers: { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) },
  }
}

/** Throws `Unchanged` at a 304 for the address held. One for another address says nothing of ours. */
export function noteValidators(opened: Resource, refresh: Refresh): Resource {
  const url = opened.url.origin + opened.url.pathname + opened.url.search
  if (opened.status === 304 && refresh.held?.url === url) {
    opened.body.cancel()
    throw new Unchanged()
  }
  const etag = opened.headers.get('etag') ?? undefined
  const lastModified = opened.headers.get('last-modified') ?? undefined
  refresh.seen = etag || lastModified ? { url, etag, lastModified } : undefined
  const { follow } = opened
  if (!follow) return opened
  return {
    ...opened,
    // A page that only leads on can stay the same while its target changes.
    follow(next) {
      refresh.seen = undefined
      return follow(next)
    },
  }
}
