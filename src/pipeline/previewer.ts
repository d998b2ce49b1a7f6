import { DescryError, messageOf } from '../model/errors.ts'
import { type Options, type Settings, settingsFrom, type TextOptions } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import type { RuleData, Rules } from '../model/rules.ts'
import type { Runtime } from '../net/runtime.ts'
import { findLinks } from '../text/links/find.ts'
import { parseTypedLink } from '../text/links/parse.ts'
import type { Content } from './input.ts'
import { previewContent, previewLink } from './start.ts'

/** One link of a text: its preview, or why it has none. */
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

/** Options given to a method are laid over the previewer's own. */
export interface Previewer<Own extends Rules = Rules> {
  /** Fetches a link and returns its preview. Rejects with a `DescryError`. */
  preview<const R extends Rules = Own>(link: string | URL, options?: Options<R>): Promise<Preview<RuleData<R>>>
  /** Previews the links in a text concurrently, and returns a result for each, in order. */
  previewText<const R extends Rules = Own>(text: string, options?: TextOptions<R>): Promise<LinkResult<RuleData<R>>[]>
  /** Returns the preview of a page or a file that you already have. It makes no request. */
  extract<const R extends Rules = Own>(input: Content | Response, options?: Options<R>): Promise<Preview<RuleData<R>>>
  /**
   * Removes every variant of a link from the cache, whatever its options or fragment, so that it is fetched afresh.
   * Rejects if the store cannot be written. Where there is no cache, it only checks the link.
   */
  forget(link: string | URL): Promise<void>
  /** Closes its connections. Previews still under way fail. */
  close(): Promise<void>
}

type PreviewOne = (link: string | URL, settings: Settings) => Promise<Preview>

/** It has no cache, unless `previewOne` goes through one. */
export function createUncachedPreviewer<Own extends Rules>(
  runtime: Runtime,
  ownOptions?: TextOptions<Own>,
  previewOne: PreviewOne = (link, settings) => previewLink(link, settings, runtime),
): Previewer<Own> {
  const own = settingsFrom(ownOptions)
  const previewer = {
    preview: async (link: string | URL, options?: Options) => previewOne(link, settingsFrom(options, own)),
    previewText: async (text: string, options?: TextOptions) =>
      previewLinksIn(text, settingsFrom(options, own), previewOne),
    extract: async (input: Content | Response, options?: Options) =>
      previewContent(input, settingsFrom(options, own), runtime),
    forget: async (link: string | URL) => void parseTypedLink(link),
    close: () => runtime.close(),
  }
  return previewer as Previewer<Own>
}

function previewLinksIn(text: string, settings: Settings, previewOne: PreviewOne): Promise<LinkResult[]> {
  const links = findLinks(text, settings).slice(0, settings.maxLinks)
  return Promise.all(
    links.map(async (url): Promise<LinkResult> => {
      // A signal of its own, since Node warns of a leak at eleven listeners on one.
      const signal = settings.signal && AbortSignal.any([settings.signal])
      try {
        return { url, preview: await previewOne(url, { ...settings, signal }) }
      } catch (cause) {
        settings.signal?.throwIfAborted()
        return {
          url,
          error: cause instanceof DescryError ? cause : new DescryError('network', messageOf(cause), { cause }),
        }
      }
    }),
  )
}
