import { previewerOptions } from '../model/options/cache.ts'
import { checkedAgainst, type PreviewerOptions, settingsFrom, type TextOptions } from '../model/options/index.ts'
import type { Rules } from '../model/rules.ts'
import type { Runtime } from '../net/runtime.ts'
import { type Previewer, previewerOn } from '../pipeline/previewer.ts'
import { previewLink } from '../pipeline/start.ts'
import { looksLikePath, unwrap } from '../text/links/tidy.ts'
import type { CachedPreview } from './previews.ts'

/** A previewer with a cache, which is loaded and opened for its first link. */
export function cachedPreviewerOn<Own extends Rules>(
  runtime: Runtime,
  options?: PreviewerOptions<Own>,
): Previewer<Own> {
  const isTable = typeof options === 'object' && options !== null && !Array.isArray(options)
  const forCache = checkedAgainst(previewerOptions, { ...options })
  const forPreviews = isTable
    ? Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(previewerOptions, name)))
    : options
  const own = settingsFrom(forPreviews)
  let opening: Promise<{ preview: CachedPreview; close(): unknown }> | undefined

  async function open(): NonNullable<typeof opening> {
    try {
      const [{ openCache }, { cachedPreview }] = await Promise.all([import('./open.ts'), import('./previews.ts')])
      const { cache, close } = await openCache(forCache, { ttl: own.ttl })
      return { preview: cachedPreview(cache, runtime, own), close }
    } catch (error) {
      opening = undefined
      throw error
    }
  }

  const previewer = previewerOn(runtime, forPreviews as TextOptions<Own>, async (link, settings) => {
    // A local file is as quick to read as its entry, and may have just been saved.
    if (looksLikePath(unwrap(String(link)))) return previewLink(link, settings, runtime)
    opening ??= open()
    return (await (await opening).preview(link, settings)).preview
  })

  return {
    ...previewer,
    async close() {
      const opened = opening?.catch(() => undefined)
      opening = undefined
      await (await opened)?.close()
      await previewer.close()
    },
  }
}
