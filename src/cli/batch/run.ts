import { hasCode, toDescryError } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import { hostKeyOfLink } from '../../net/host-key.ts'
import type { LinkResult } from '../../pipeline/previewer.ts'
import { withoutCredentials } from '../../text/links/credentials.ts'
import { MAX_URL_LENGTH } from '../../text/links/parse.ts'
import { LinkSet } from './link-set.ts'
import type { ListEntry } from './lists/bookmark.ts'
import type { BatchOutput } from './output.ts'
import { type BatchItem, RetryPolicy } from './retry-policy.ts'
import { runBySite } from './scheduler.ts'

const LOOKAHEAD = 5000

/** Counts a batch's progress. */
export class BatchCounters {
  previewed = 0
  failed = 0
  /** Links that were found in the output of an earlier run. */
  earlier = 0
  failedEarlier = 0
  /** Links that failed in an earlier run and were tried again. */
  retried = 0
  /** Notes that were written with warnings. */
  incomplete = 0
  /** Sitemaps of an index that were not read in full. */
  missedSitemaps = 0
  /** The links that this run has to do, once that is known. */
  total: number | undefined
  readonly errors = new Map<string, number>()
  readonly skipped = new Map<string, number>()

  skip(why: string): void {
    this.skipped.set(why, (this.skipped.get(why) ?? 0) + 1)
  }

  record({ error }: LinkResult): void {
    if (error) this.errors.set(error.code, (this.errors.get(error.code) ?? 0) + 1)
    this[error ? 'failed' : 'previewed']++
  }
}

export interface BatchOptions {
  links: AsyncIterable<ListEntry>
  preview(link: string): Promise<Preview>
  output: BatchOutput
  concurrency: number
  perSite: number
  counters: BatchCounters
  notify(note: string): void
}

/** Returns the link as it is written to the output, on one line and without a password. */
const displayUrl = (link: string): string =>
  withoutCredentials(link.slice(0, MAX_URL_LENGTH)).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')

/** Yields each link once, and skips those that an earlier run has done. */
export async function* pendingLinks(
  links: AsyncIterable<ListEntry>,
  earlier: BatchOutput['earlier'],
  counters: BatchCounters,
): AsyncGenerator<BatchItem> {
  const seen = new LinkSet()
  let total = 0
  for await (const entry of links) {
    const url = displayUrl(entry.link)
    if (!seen.add(url)) counters.skip('repeated')
    else if (earlier.all.has(url) && !earlier.toRetry.has(url)) {
      counters.earlier++
      if (earlier.failed.has(url)) counters.failedEarlier++
    } else {
      total++
      yield { ...entry, site: hostKeyOfLink(entry.link) }
    }
  }
  counters.total = total
}

/** Previews the links, and writes each result as soon as it is ready. */
export function runBatch(batch: BatchOptions): Promise<void> {
  const { links, preview, output, concurrency, perSite, counters } = batch
  const retryPolicy = new RetryPolicy(batch.notify)
  const bounds = { concurrency, perSite, lookahead: LOOKAHEAD }
  return runBySite(pendingLinks(links, output.earlier, counters), bounds, async (item) => {
    const url = displayUrl(item.link)
    const result = await preview(item.link).then(
      (found): LinkResult => ({ url, preview: found }),
      (cause: unknown): LinkResult => {
        // These errors come from the command line, so every link would fail and then count as done in the next run.
        if (hasCode(cause, 'invalid_option', 'missing_dependency')) throw cause
        return { url, error: toDescryError(cause) }
      },
    )
    const delay = retryPolicy.retryDelay(item, result.error)
    if (delay !== undefined) return delay
    await output.write(result, item)
    counters.record(result)
    if (output.earlier.toRetry.has(url)) counters.retried++
    return undefined
  })
}
