import type { ReadFailure } from './read.ts'
import type { Reading } from './reading.ts'
import type { Run } from './run.ts'

type Awaitable<T> = T | Promise<T>

/**
 * A source of claims other than the link's own bytes. It is called before the link is opened, and throws if its
 * options are invalid. It returns nothing if it has no part in this preview, and the rest of its code is then not loaded.
 */
export type Reader = (run: Run) => Awaitable<ReaderHooks | undefined>

/** What one reader does in one preview. The hooks are listed in the order in which they run. */
export interface ReaderHooks {
  /** May return a reading, in which case the link is not opened. */
  resolve?(): Awaitable<Reading | undefined>
  /** Runs concurrently with opening and reading the link. */
  prefetch?(): Promise<void>
  /**
   * Starts the side requests that `read` is likely to need. It is called when a page's head has been read, and again
   * with the finished reading.
   */
  anticipate?(soFar: Reading): Awaitable<void>
  /** May return a substitute for a link that could not be read. */
  recover?(failure: ReadFailure): Promise<Reading | undefined>
  /** Returns the reading with this reader's claims added. It runs once more if a late answer completes the preview. */
  read(reading: Reading): Awaitable<Reading>
}
