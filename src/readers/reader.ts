import type { Reading } from './reading.ts'
import type { Run } from './run.ts'

type Awaitable<T> = T | Promise<T>

/**
 * A source of claims beside the link's own bytes. It is called before any request, and throws if its options are
 * wrong. Where it has no part in a preview it gives nothing, and the rest of its code is never loaded.
 */
export type Reader = (run: Run) => Awaitable<ReaderHooks | undefined>

/** One reader's part in one preview, in the order of its steps. */
export interface ReaderHooks {
  /** Answers for the link, so that it is not opened. */
  resolve?(): Awaitable<Reading | undefined>
  /** Runs while the link is opened and read. */
  prefetch?(): Promise<void>
  /** Stands in for a link that could not be read. */
  recover?(error: unknown): Promise<Reading | undefined>
  /** Gives the reading with this reader's claims in it. */
  read(reading: Reading): Awaitable<Reading>
}
