import { DescryError } from '../model/errors.ts'
import { previewerOptions } from '../model/options/cache.ts'
import { type PreviewerOptions, parseOptions, settingsFrom, type TextOptions } from '../model/options/index.ts'
import type { Rules } from '../model/rules.ts'
import type { Runtime } from '../net/runtime.ts'
import { createUncachedPreviewer, type Previewer } from '../pipeline/previewer.ts'
import { previewLink } from '../pipeline/start.ts'
import { looksLikePath, trimPastedLink } from '../text/links/parse.ts'
import type { GetPreview } from './previews.ts'

interface Opened {
  preview: GetPreview
  forget(link: string | URL): Promise<boolean>
  close(): unknown
}

/** Creates a previewer with a cache. The cache's code is loaded, and its store opened, for the first link. */
export function createCachedPreviewer<Own extends Rules>(
  runtime: Runtime,
  options?: PreviewerOptions<Own>,
): Previewer<Own> {
  const isObject = typeof options === 'object' && options !== null && !Array.isArray(options)
  const forCache = parseOptions(previewerOptions, { ...options })
  const forPreviews = isObject
    ? Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(previewerOptions, name)))
    : options
  const own = settingsFrom(forPreviews)
  let opening: Promise<Opened> | undefined

  async function open(): Promise<Opened> {
    try {
      const [{ openCache }, { createPreviewCache, groupOfLink }] = await Promise.all([
        import('./open.ts'),
        import('./previews.ts'),
      ])
      const { cache, close } = await openCache(forCache, { ttl: own.ttl })
      return {
        preview: createPreviewCache(cache, runtime, own),
        forget: (link) => cache.forget(groupOfLink(link)),
        close,
      }
    } catch (error) {
      opening = undefined
      throw error
    }
  }

  const previewer = createUncachedPreviewer(runtime, forPreviews as TextOptions<Own>, async (link, settings) => {
    // A local file is not cached, because it is quick to read and may have just been changed.
    if (looksLikePath(trimPastedLink(String(link)))) return (await previewLink(link, settings, runtime)).preview
    opening ??= open()
    return (await (await opening).preview(link, settings)).preview
  })

  return {
    ...previewer,
    async forget(link) {
      if (looksLikePath(trimPastedLink(String(link)))) return
      opening ??= open()
      if (await (await opening).forget(link)) return
      throw new DescryError('network', "The cache's store cannot be written, and may still hold the link. Try again.")
    },
    async close() {
      const opened = opening?.catch(() => undefined)
      opening = undefined
      await (await opened)?.close()
      await previewer.close()
    },
  }
}
