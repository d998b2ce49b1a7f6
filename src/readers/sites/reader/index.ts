import { isWebUrl } from '../../../text/links/tidy.ts'
import type { Reader } from '../../reader.ts'
import type { Run } from '../../run.ts'

let builtIn: Promise<typeof import('../table/built-in.ts')> | undefined
let inquiry: Promise<typeof import('./inquiry.ts')> | undefined

async function mayKnow({ link, fetcher, settings }: Run): Promise<boolean> {
  // Where a request is made, a redirect may still lead to a known site.
  if (fetcher || settings.platforms !== undefined || settings.oembedProviders !== undefined) return true
  if (!isWebUrl(link)) return false
  builtIn ??= import('../table/built-in.ts')
  return (await builtIn).isBuiltInHost(link)
}

/** Adds what the site's own file, the user's table and the link's oEmbed provider know. */
export const sites: Reader = async (run) => {
  if (!(await mayKnow(run))) return undefined
  inquiry ??= import('./inquiry.ts')
  return (await inquiry).inquire(run)
}
