import { setTimeout as sleep } from 'node:timers/promises'
import { DescryError, toDescryError } from '../../model/errors.ts'
import { hostKeyOf } from '../../net/host-key.ts'
import { parseTypedLink, publicHref } from '../../text/links/parse.ts'
import type { Download } from './download.ts'
import type { ListEntry } from './lists/bookmark.ts'
import type { ListContext } from './lists/context.ts'
import { type ListOptions, linksInList } from './lists/index.ts'
import { RetryPolicy } from './retry-policy.ts'

/** The sitemap protocol allows 50 MB. The limit applies both before and after unpacking. */
const MAX_LIST_BYTES = 64 * 2 ** 20
const MAX_SITEMAPS = 1000
/** The protocol forbids an index of indexes, but sites do publish them. */
const MAX_INDEX_DEPTH = 3
/** A list is parsed in pieces of this size, so that the entries of a large one are not all in memory at once. */
const CHUNK_SIZE = 64 * 1024

const EXTENSIONS: Record<string, string> = {
  'text/csv': '.csv',
  'text/tab-separated-values': '.tsv',
  'text/markdown': '.md',
}

interface RemoteListsOptions extends Pick<ListContext, 'onSkip' | 'onNotice'> {
  download: Download
  /** Called for each sitemap of an index that is not read in full. */
  onMissedSitemap(): void
}

async function* inChunks(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE)
}

/** Reads the lists of one batch that are on the web: the one that the user names, and the sitemaps of an index. */
export class RemoteLists {
  readonly #options: RemoteListsOptions
  readonly #retryPolicy: RetryPolicy
  readonly #seenSitemaps = new Set<string>()
  /** The URL that the user named, if any. Its credentials also apply to the sitemaps of its origin. */
  #named: URL | undefined
  #isOverLimit = false

  constructor(options: RemoteListsOptions) {
    this.#options = options
    this.#retryPolicy = new RetryPolicy(options.onNotice)
  }

  /** Yields the entries of the list at a URL that the user named. */
  read(url: URL, column: string | undefined): AsyncGenerator<ListEntry> {
    this.#named = url
    return this.#read(url, { column })
  }

  /** Replaces each entry of a sitemap index with the entries of its sitemap. A sitemap that fails is reported. */
  async *followSitemaps(entries: AsyncIterable<ListEntry>, depth = 1): AsyncGenerator<ListEntry> {
    for await (const entry of entries) {
      if (!entry.isSitemap) yield entry
      else if (this.#seenSitemaps.has(entry.link)) this.#options.onSkip('repeated')
      else if (this.#seenSitemaps.size >= MAX_SITEMAPS) this.#skipOverLimit()
      else yield* this.#readSitemap(entry.link, depth)
    }
  }

  #skipOverLimit(): void {
    const { onNotice, onMissedSitemap } = this.#options
    if (!this.#isOverLimit)
      onNotice(`Only the first ${MAX_SITEMAPS} sitemaps are read. Run descry batch on each of the others.`)
    this.#isOverLimit = true
    onMissedSitemap()
  }

  async *#readSitemap(link: string, depth: number): AsyncGenerator<ListEntry> {
    const { onNotice, onMissedSitemap } = this.#options
    this.#seenSitemaps.add(link)
    try {
      const url = parseTypedLink(link)
      if (depth > MAX_INDEX_DEPTH) {
        const message = `${publicHref(url)} is more than ${MAX_INDEX_DEPTH} indexes deep. Run descry batch on it.`
        throw new DescryError('too_large', message)
      }
      let isCut = false
      yield* this.followSitemaps(this.#read(url, { refusesPage: true, onCut: () => (isCut = true) }), depth + 1)
      if (isCut) onMissedSitemap()
    } catch (error) {
      if (!(error instanceof DescryError)) throw error
      onNotice(`A sitemap was not read. ${error.message}`)
      onMissedSitemap()
    }
  }

  async *#read(url: URL, options: Partial<ListOptions>): AsyncGenerator<ListEntry> {
    const { onSkip, onNotice } = this.#options
    const { bytes, url: finalUrl, mime = '' } = await this.#download(url)
    yield* linksInList(inChunks(bytes), {
      name: publicHref(url),
      fileName: finalUrl.pathname + (EXTENSIONS[mime] ?? ''),
      baseUrl: publicHref(finalUrl),
      maxUnpackedBytes: MAX_LIST_BYTES,
      // A site may answer with its login page or its home page, whose links are not the list.
      refusesPage: /\.(?:xml|rss|atom|opml|[ct]sv|txt|jsonl?|xlsx|ods|gz)$/i.test(url.pathname),
      onSkip,
      onNotice,
      ...options,
    })
  }

  /** Waits and retries if the site asks for a pause, which the previews of its pages may have caused. */
  async #download(url: URL): ReturnType<Download> {
    const item = { link: url.href, site: hostKeyOf(url) }
    const request = {
      link: this.#named ?? url,
      headers: { accept: '*/*' },
      maxBytes: MAX_LIST_BYTES,
      remedy: 'Download it first.',
    }
    for (;;) {
      const result = await this.#options.download(url, request).catch(toDescryError)
      const error = result instanceof DescryError ? result : undefined
      const delay = this.#retryPolicy.retryDelay(item, error)
      if (!(result instanceof DescryError)) return result
      if (delay !== undefined) await sleep(delay)
      else if (result.code === 'http_status') throw result
      else throw new DescryError(result.code, `${publicHref(url)}: ${result.message}`, { cause: result })
    }
  }
}
