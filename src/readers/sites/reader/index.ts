import type { Reading, Run } from '../../run.ts'
import { isBuiltInHost } from '../table/built-in.ts'

let platformStep: Promise<typeof import('./inquiry.ts')> | undefined

async function asArchive(reading: Reading, run: Run): Promise<Reading | undefined> {
  if (!reading.response?.headers.get('memento-datetime')) return undefined
  return (await import('../../archives/capture.ts')).archived(reading, run)
}

/** Adds what platforms, oEmbed providers and archives know to what `load` reads. */
export async function withEmbeds(load: () => Promise<Reading>, run: Run): Promise<Reading> {
  const { platforms, oembedProviders } = run.settings
  // Where a request is made, a redirect may still lead to a platform.
  if (run.fetcher || platforms !== undefined || oembedProviders !== undefined || isBuiltInHost(run.link)) {
    platformStep ??= import('./inquiry.ts')
    return (await platformStep).readWithPlatform(load, (reading) => asArchive(reading, run), run)
  }
  const reading = await load()
  return (await asArchive(reading, run)) ?? reading
}
