import type { Reader } from '../../reader.ts'
import type { Run } from '../../run.ts'
import { mayBeKnownSite } from '../table/table.ts'

let hooks: typeof import('./hooks.ts') | undefined
const loadHooks = async (): Promise<typeof import('./hooks.ts')> => (hooks ??= await import('./hooks.ts'))

/** Any link that is fetched may redirect to a known site. */
const mayInvolveKnownSite = ({ link, fetcher, settings }: Run): boolean =>
  Boolean(fetcher || settings.platforms || settings.oembedProviders) || mayBeKnownSite(link)

/** Whether the link is previewed from its URL alone. Such a preview makes no request, not even for an icon. */
export const isPreviewedFromUrl = async (run: Run): Promise<boolean> =>
  run.plan.skipsKnownPages && (await (await loadHooks()).findPlatformMatch(run.link, run)) !== undefined

/** Adds what the site's own file, its API, the user's platform table and the link's oEmbed provider know. */
export const sites: Reader = async (run) =>
  mayInvolveKnownSite(run) ? (await loadHooks()).createSiteHooks(run) : undefined
