import type { Reader } from '../../reader.ts'
import type { Run } from '../../run.ts'
import { mayBeKnownSite } from '../table/table.ts'

let inquiry: Promise<typeof import('./hooks.ts')> | undefined

/** Where a request is made, a redirect may still lead to a known site. */
const mayKnow = ({ link, fetcher, settings }: Run): boolean =>
  Boolean(fetcher || settings.platforms || settings.oembedProviders) || mayBeKnownSite(link)

/** Adds what the site's own file, its API, the user's table and the link's oEmbed provider know. */
export const sites: Reader = async (run) => {
  if (!mayKnow(run)) return undefined
  inquiry ??= import('./hooks.ts')
  return (await inquiry).createSiteHooks(run)
}
