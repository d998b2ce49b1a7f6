import type { Deadline } from '../deadline.ts'
import type { SiteLedger } from './ledger.ts'

/** What the previews of one runtime have in common in their dealings with sites. */
export interface Neighbourhood {
  ledger: SiteLedger
  /**
   * Called as each request is about to go to `site`, redirects and side requests included. It may make the request
   * wait, or refuse it by throwing. Gives what is called, once, when the reply has ended, failed or been given up.
   */
  enterSite?(site: string, deadline: Deadline): (() => void) | Promise<() => void>
}
