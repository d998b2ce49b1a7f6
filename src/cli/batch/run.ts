import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import { hostKeyOfLink } from '../../net/host-key.ts'
import type { LinkResult } from '../../pipeline/previewer.ts'
import { withoutCredentials } from '../../text/links/credentials.ts'
import { MAX_URL_LENGTH } from '../../text/links/parse.ts'
import type { OutputFormat } from './formats.ts'
import { LinkSet } from './link-set.ts'
import type { BatchOutput } from './output.ts'
import { type BatchItem, RetryPolicy } from './retry-policy.ts'
import { runBySite } from './scheduler.ts'

const LOOKAHEAD = 5000

/** What has happened so far. */
export class BatchCounters {
  previewed = 0
  failed = 0
  /** Found in the output of an earlier run. */
  earlier = 0
  failedEarlier = 0
  /** Failed in an earlier run, and done again. */
  retried = 0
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
  links: AsyncIterable<string>
  preview(link: string): Promise<Preview>
  format: OutputFormat
  output: BatchOutput
  concurrency: number
  perSite: number
  counters: BatchCounters
  notify(note: string): void
}

/** The link as it is written out: with no password, and on one line. */
const shown = (link: string): string =>
  withoutCredentials(link.slice(0, MAX_URL_LENGTH)).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')

/** Each link once, less those that an earlier run has done. */
export async function* pendingLinks(
  links: AsyncIterable<string>,
  earlier: BatchOutput['earlier'],
  tally: BatchCounters,
): AsyncGenerator<BatchItem> {
  const seen = new LinkSet()
  let total = 0
  for await (const link of links) {
    const url = shown(link)
    if (!seen.add(url)) tally.skip('repeated')
    else if (earlier.all.has(url) && !earlier.toRetry.has(url)) {
      tally.earlier++
      if (earlier.failed.has(url)) tally.failedEarlier++
    } else {
      total++
      yield { link, site: hostKeyOfLink(link) }
    }
  }
  tally.total = total
}

/** Writes each link's result as soon as it is there. */
export function runBatch(batch: BatchOptions): Promise<void> {
  const { links, preview, format, output, concurrency, perSite, counters: tally } = batch
  const patience = new RetryPolicy(batch.notify)
  const bounds = { concurrency, perSite, lookahead: LOOKAHEAD }
  return runBySite(pendingLinks(links, output.earlier, tally), bounds, async (item) => {
    const url = shown(item.link)
    const result = await preview(item.link).then(
      (found): LinkResult => ({ url, preview: found }),
      (cause: unknown): LinkResult => {
        // The fault is in the command, so every link would fail, and count as done in the next run.
        if (hasCode(cause, 'invalid_option', 'missing_dependency')) throw cause
        return { url, error: cause instanceof DescryError ? cause : new DescryError('network', messageOf(cause)) }
      },
    )
    const rest = patience.retryDelay(item, result.error)
    if (rest !== undefined) return rest
    const room = output.write(format.formatLine(result), url)
    tally.record(result)
    if (output.earlier.toRetry.has(url)) tally.retried++
    await room
    return undefined
  })
}
