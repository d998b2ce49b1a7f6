import type { Media } from '../../model/media.ts'
import { Answers } from '../answers.ts'
import type { Deadline } from '../deadline.ts'
import { memoryLedger, pacingLedger, type SiteLedger } from './ledger.ts'
import type { Robots } from './robots.ts'

/** What the previews of one runtime have in common in their dealings with sites. */
export interface Neighbourhood {
  ledger: SiteLedger
  /** The same for sites' APIs, whose limits are respected even where nothing else is remembered. */
  allowances: SiteLedger
  robots: Answers<Robots>
  /** Each site's /favicon.ico. Missing where one call is to know nothing of another. */
  favicons?: Answers<Media | undefined>
  /**
   * Called as each request is about to go to `site`, redirects and side requests included. It may make the request
   * wait, or refuse it by throwing. Gives what is called, once, when the reply has ended, failed or been given up.
   */
  enterSite?(site: string, deadline: Deadline): (() => void) | Promise<() => void>
}

const MEGABYTE = 1024 * 1024

/** It remembers only what `robots`, `siteRate` and the limits of APIs need. */
export const asStranger = (): Neighbourhood => ({
  ledger: pacingLedger(),
  allowances: memoryLedger(),
  robots: new Answers(16 * MEGABYTE),
})

export const asRegular = (ledger?: SiteLedger): Neighbourhood => ({
  ...asStranger(),
  ...(ledger && { ledger, allowances: ledger }),
  favicons: new Answers(2 * MEGABYTE),
})
