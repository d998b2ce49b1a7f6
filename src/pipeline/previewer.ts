import { type DescryError, toDescryError } from '../model/errors.ts'
import { type Options, type Settings, settingsFrom, type TextOptions } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import type { RuleData, Rules } from '../model/rules.ts'
import type { Runtime } from '../net/runtime.ts'
import { findLinks } from '../text/links/find.ts'
import { parseTypedLink } from '../text/links/parse.ts'
import type { Content } from './input.ts'
import { previewContent, previewLink } from './start.ts'

/** The result for one link of a text. It has either a `preview` or an `error`. */
export type LinkResult<Data = Record<string, unknown>> =
  | {
      /** The link as it is written in the text. */
      url: string
      /** The link's preview. */
      preview: Preview<Data>
      /** There is no error if the link has a preview. */
      error?: undefined
    }
  | {
      /** The link as it is written in the text. */
      url: string
      /** There is no preview if the link failed. */
      preview?: undefined
      /** The reason why the link has no preview. */
      error: DescryError
    }

/** Makes previews with shared options and connections. Options passed to a method override the previewer's own. */
export interface Previewer<Own extends Rules = Rules> {
  /** Fetches a link and resolves to its preview. Rejects with a `DescryError`. */
  preview<const R extends Rules = Own>(link: string | URL, options?: Options<R>): Promise<Preview<RuleData<R>>>
  /** Previews the links in a text concurrently, and resolves to one result for each link, in order. */
  previewText<const R extends Rules = Own>(text: string, options?: TextOptions<R>): Promise<LinkResult<RuleData<R>>[]>
  /** Previews a page or a file that you already have. It makes no request and does not use the cache. */
  extract<const R extends Rules = Own>(input: Content | Response, options?: Options<R>): Promise<Preview<RuleData<R>>>
  /**
   * Removes every variant of a link from the cache, whatever its options or fragment, so that it is fetched again.
   * Rejects if the store cannot be written. If there is no cache, it only validates the link.
   */
  forget(link: string | URL): Promise<void>
  /** Closes the previewer's connections. Previews that are still in progress fail. */
  close(): Promise<void>
}

type PreviewOne = (link: string | URL, settings: Settings) => Promise<Preview>

/** Rethrows a failure as a `DescryError`, unless it is the reason with which the caller aborted. */
const rethrow =
  ({ signal }: Settings) =>
  (error: unknown): never => {
    throw signal?.aborted && error === signal.reason ? error : toDescryError(error)
  }

/** Creates a previewer that has no cache, unless `previewOne` goes through one. */
export function createUncachedPreviewer<Own extends Rules>(
  runtime: Runtime,
  ownOptions?: TextOptions<Own>,
  previewOne: PreviewOne = async (link, settings) => (await previewLink(link, settings, runtime)).preview,
): Previewer<Own> {
  const own = settingsFrom(ownOptions)
  const previewer = {
    async preview(link: string | URL, options?: Options) {
      const settings = settingsFrom(options, own)
      return previewOne(link, settings).catch(rethrow(settings))
    },
    previewText: async (text: string, options?: TextOptions) =>
      previewLinksIn(text, settingsFrom(options, own), previewOne),
    async extract(input: Content | Response, options?: Options) {
      const settings = settingsFrom(options, own)
      return previewContent(input, settings, runtime).catch(rethrow(settings))
    },
    forget: async (link: string | URL) => void parseTypedLink(link),
    close: () => runtime.close(),
  }
  return previewer as Previewer<Own>
}

function previewLinksIn(text: string, settings: Settings, previewOne: PreviewOne): Promise<LinkResult[]> {
  const links = findLinks(text, settings).slice(0, settings.maxLinks)
  return Promise.all(
    links.map(async (url): Promise<LinkResult> => {
      // Each link gets its own signal, because Node warns of a leak when one signal has more than ten listeners.
      const signal = settings.signal && AbortSignal.any([settings.signal])
      try {
        return { url, preview: await previewOne(url, { ...settings, signal }) }
      } catch (error) {
        settings.signal?.throwIfAborted()
        return { url, error: toDescryError(error) }
      }
    }),
  )
}
