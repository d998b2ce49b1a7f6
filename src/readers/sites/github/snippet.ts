import type { Snippet } from '../../../model/preview.ts'
import type { Reader } from '../../reader.ts'
import { withClaims } from '../../reading.ts'
import { optionalStep, wants } from '../../run.ts'
import type { LineRange } from './raw-file.ts'

/** A file's owner and repository, then its ref and path. A ref may contain slashes, so it is not split from the path. */
const FILE_PATH = /^\/([\w-]+\/[\w.-]+)\/(?:blob|blame)\/([^/]+\/.+)/
const LINES = /^#L(\d{1,9})(?:C\d+)?(?:-L?(\d{1,9})(?:C\d+)?)?$/

function lineRangeOf({ hostname, pathname, hash }: URL): LineRange | undefined {
  if (hostname !== 'github.com' && hostname !== 'www.github.com') return undefined
  const [, repository, file] = FILE_PATH.exec(pathname) ?? []
  const [, start, end = start] = LINES.exec(hash) ?? []
  if (!file || !start) return undefined
  const ends = [Number(start) || 1, Number(end) || 1]
  const rawUrl = new URL(`https://raw.githubusercontent.com/${repository}/${file}`)
  return { rawUrl, from: Math.min(...ends), to: Math.max(...ends) }
}

/** Adds the lines of code that a GitHub link names. The request never has a token, so private code cannot leak. */
export const githubSnippet: Reader = (run) => {
  const { sideFetcher, settings, plan } = run
  if (!sideFetcher || !plan.queriesProviders || !settings.builtInPlatforms || !wants(run, 'snippet')) return undefined
  const start = (range: LineRange): Promise<Snippet> =>
    run.sideRequests.start('snippet', async () => (await import('./raw-file.ts')).readLines(range, sideFetcher, run))
  const named = lineRangeOf(run.link)
  return {
    prefetch: async () => void (named && start(named)),
    async read(reading) {
      const range = named ?? lineRangeOf(reading.url)
      if (!range) return reading
      const snippet = await optionalStep(run, 'api', 'The lines of code were not read', () =>
        run.sideRequests.wait(start(range), () => true),
      )
      return snippet ? withClaims(reading, [{ source: 'api', rank: 'preferred', values: { snippet } }]) : reading
    },
  }
}
