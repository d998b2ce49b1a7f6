import type { Media } from '../../model/media.ts'
import { AsyncCache } from '../async-cache.ts'
import type { Deadline } from '../deadline.ts'
import { type HostState, memoryHostState, pacingLedger } from './host-state.ts'
import type { Robots } from './robots.ts'

/** What the previews of one runtime have in common in their dealings with sites. */
export interface SharedState {
  hosts: HostState
  /** The same for sites' APIs, whose limits are respected even where nothing else is remembered. */
  apis: HostState
  robots: AsyncCache<Robots>
  /** Each site's /favicon.ico. Missing where one call is to know nothing of another. */
  favicons?: AsyncCache<Media | undefined>
  /**
   * Called as each request is about to go to `site`, redirects and side requests included. It may make the request
   * wait, or refuse it by throwing. Gives what is called, once, when the reply has ended, failed or been given up.
   */
  acquirePermit?(site: string, deadline: Deadline): (() => void) | Promise<() => void>
}

const MEGABYTE = 1024 * 1024

/** It remembers only what `robots`, `siteRate` and the limits of APIs need. */
export const minimalState = (): SharedState => ({
  hosts: pacingLedger(),
  apis: memoryHostState(),
  robots: new AsyncCache(16 * MEGABYTE),
})

export const fullState = (ledger?: HostState): SharedState => ({
  ...minimalState(),
  ...(ledger && { hosts: ledger, apis: ledger }),
  favicons: new AsyncCache(2 * MEGABYTE),
})
