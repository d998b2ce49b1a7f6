import type { Reader } from '../../reader.ts'
import { isBuiltInHost } from '../table/built-in.ts'

let code: Promise<typeof import('./inquiry.ts')> | undefined

/** Adds what the site's own file, the user's table and the link's oEmbed provider know. */
export const sites: Reader = async (run) => {
  const { platforms, oembedProviders } = run.settings
  // Where a request is made, a redirect may still lead to a known site.
  if (!run.fetcher && platforms === undefined && oembedProviders === undefined && !isBuiltInHost(run.link))
    return undefined
  code ??= import('./inquiry.ts')
  return (await code).inquire(run)
}
