import type { Media } from '../../model/media.ts'
import { AsyncCache } from '../async-cache.ts'
import { type HostState, memoryHostState } from './host-state.ts'
import type { Robots } from './robots.ts'

/** What a previewer remembers about hosts from one preview to the next. */
export interface SharedState {
  /** The backoff and pacing of every request. */
  hosts: HostState
  /** The backoff and pacing of sites' APIs, whose limits are respected even if `hosts` has no backoff. */
  apis: HostState
  robots: AsyncCache<Robots>
  /** The result of requesting each host's /favicon.ico. It is absent if previews must not affect each other. */
  favicons?: AsyncCache<{ icon?: Media; error?: unknown }>
}

export interface SharingOptions {
  /** Whether a host's 429 or `Retry-After` holds back later previews. A `HostState` shares that between processes. */
  backoff?: boolean | HostState
  cachesFavicons?: boolean
}

const MEGABYTE = 1024 * 1024

/** With no options, the state holds only what `robots`, `siteRate` and the limits of APIs need. */
export function createSharedState({ backoff, cachesFavicons }: SharingOptions): SharedState {
  const state = typeof backoff === 'object' ? backoff : memoryHostState()
  return {
    hosts: backoff ? state : { reserve: state.reserve, getBackoff: () => undefined, setBackoff() {} },
    apis: state,
    robots: new AsyncCache(16 * MEGABYTE),
    favicons: cachesFavicons ? new AsyncCache(2 * MEGABYTE) : undefined,
  }
}
