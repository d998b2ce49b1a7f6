// The entry `descry/remark`.

import { resolve } from 'node:path'
import { addToPreviewFile, readPreviewFile } from './cache/preview-file.ts'
import { DescryError, messageOf } from './model/errors.ts'
import { type Options, type Settings, settingsFrom } from './model/options/index.ts'
import type { Preview } from './model/preview.ts'
import { Semaphore } from './net/semaphore.ts'
import { nodeRuntime } from './pipeline/node-runtime.ts'
import { previewLink } from './pipeline/start.ts'
import { publicHref } from './text/links/parse.ts'
import { linkParagraphs, type MarkdownNode, replaceWithHtml } from './views/card/mdast.ts'
import { type CardOptions, cardStyles, toCard, validateCardOptions } from './views/card.ts'

/** The options of the remark plugin: `cacheFile`, and those of `preview` and `toCard`. */
export type RemarkOptions = Options &
  CardOptions & {
    /**
     * The path of a JSON file that keeps the previews by URL. Its entries never expire. Commit it, so that later builds
     * need no network. Without it, every build fetches every link.
     */
    cacheFile?: string
  }

/** The parts of unified's `VFile` that the plugin uses. */
interface MarkdownFile {
  path?: string
  message(reason: string, place: never, origin: string): unknown
}

interface LinkResult {
  preview?: Preview
  warning?: string
}

const MAX_CONCURRENT_LINKS = 6

const runtime = nodeRuntime({ cachesFavicons: true })
/** A link's timeout starts only when it gets its turn. */
const semaphore = new Semaphore()

async function fetchLink(link: string, settings: Settings): Promise<LinkResult> {
  const permit = semaphore.acquire(MAX_CONCURRENT_LINKS)
  try {
    await permit.granted
    const { preview, outcome } = await previewLink(link, settings, runtime)
    const problems = preview.warnings.map(({ message }) => message).join(' ')
    // The cache file never expires, so the preview of a wall must not get into it.
    if (outcome.status === 'blocked' && !outcome.hasProviderData)
      return {
        warning: `stays a link. ${problems || `The site served a wall (${preview.wall}) in place of the page.`}`,
      }
    return { preview, warning: outcome.isTransient ? `has an incomplete card. ${problems}` : undefined }
  } catch (error) {
    settings.signal?.throwIfAborted()
    return { warning: `stays a link. ${messageOf(error)}` }
  } finally {
    permit.release()
  }
}

/**
 * A remark plugin that turns each paragraph that holds only a bare link into a card. A link that fails stays a link,
 * with a warning. It also works in MDX.
 *
 * @example
 * const file = await remark().use(remarkDescry, { cacheFile: 'link-previews.json' }).process(markdown)
 */
export default function remarkDescry(
  options?: RemarkOptions | null,
): (tree: MarkdownNode, file: MarkdownFile) => Promise<undefined> {
  const { cacheFile, theme, layout, locale, styles, ...previewOptions } = options ?? {}
  if (cacheFile !== undefined && (typeof cacheFile !== 'string' || !cacheFile))
    throw new DescryError('invalid_option', 'The option "cacheFile" must be the path of a JSON file.')
  const settings = settingsFrom(previewOptions)
  const { maxWidth, maxHeight } = settings
  const cardOptions = validateCardOptions({ theme, layout, locale, styles, maxWidth, maxHeight })
  const path = cacheFile && resolve(cacheFile)
  const inFlight = new Map<string, Promise<LinkResult>>()

  /** Documents that are built at the same time share one request for a link. */
  function fetchOnce(link: string): Promise<LinkResult> {
    const result = inFlight.get(link) ?? fetchLink(link, settings).finally(() => inFlight.delete(link))
    inFlight.set(link, result)
    return result
  }

  return async (tree, file) => {
    const paragraphs = [...linkParagraphs(tree, String(file).replace(/^\ufeff/, ''))]
    if (paragraphs.length === 0) return
    const stored = path ? readPreviewFile(path) : new Map<string, Preview>()
    const results = await Promise.all(
      paragraphs.map(async ([paragraph, link]) => {
        // A password must not get into a file that is committed.
        const key = link.includes('@') ? publicHref(new URL(link)) : link
        const result: LinkResult = stored.has(key) ? { preview: stored.get(key) } : await fetchOnce(link)
        return { paragraph, key, ...result }
      }),
    )
    const added = new Map<string, Preview>()
    let style = styles === false ? '' : `<style>${cardStyles}</style>`
    for (const { paragraph, key, preview, warning } of results) {
      if (warning) {
        file.message(`${key} ${warning}`, paragraph.position as never, 'descry:link')
        // Most site generators never print a file's messages.
        console.warn(`descry: ${file.path ? `${file.path}: ` : ''}${key} ${warning}`)
      }
      if (!preview) continue
      if (!stored.has(key)) added.set(key, preview)
      replaceWithHtml(paragraph, style + toCard(preview, { ...cardOptions, styles: false }))
      style = ''
    }
    if (path && added.size > 0) addToPreviewFile(path, added)
  }
}
