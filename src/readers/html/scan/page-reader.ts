import { Collector } from '../collect/collector.ts'
import type { PageFindings } from '../collect/findings.ts'
import { Page, type SavedPageInfo } from '../page.ts'
import { type EncodingHints, PageDecoder } from './decoder.ts'
import { Scanner } from './scanner.ts'
import { PageSource } from './source.ts'

interface PageReaderOptions extends EncodingHints {
  url: URL
  saved?: SavedPageInfo
  /** The ids or names of the element that the link's fragment points at. */
  targetNames?: readonly string[]
  /** Is called with the page so far wherever a run of metadata ends. Returns true to decide the fields on that. */
  isSettled(soFar: Page): boolean
  /** Is called once, with the settled page. Returns true to read the rest of the page all the same. */
  needsRest(settled: Page): boolean
}

/**
 * Each check takes a snapshot and runs the fields on it, which is costly. After this many checks, only the 16th, 64th,
 * 256th and so on are made, so that a page that alternates metadata with content stays cheap.
 */
const EAGER_CHECKS = 8

/** Turns a page's bytes into evidence in one streaming pass. */
export class PageReader {
  readonly #url: URL
  readonly #saved: SavedPageInfo | undefined
  readonly #collector: Collector
  readonly #scanner: Scanner
  readonly #decoder: PageDecoder
  readonly #source = new PageSource()
  #latest: Page | undefined
  #settled: Page | undefined

  constructor({ url, saved, targetNames, isSettled, needsRest, ...hints }: PageReaderOptions) {
    this.#url = url
    this.#saved = saved
    let pauses = 0
    const onPause = (): void => {
      if (this.#settled) return
      if (++pauses > EAGER_CHECKS && !Number.isInteger(Math.log2(pauses) / 2)) return
      const soFar = this.#pageOf(this.#collector.snapshot())
      if (!isSettled(soFar)) return
      this.#settled = soFar
      if (!needsRest(soFar)) this.#scanner.stop()
    }
    this.#collector = new Collector(this.#source, onPause, targetNames)
    this.#scanner = new Scanner(this.#collector, this.#source)
    this.#decoder = new PageDecoder((piece) => this.#scanner.write(piece), hints)
  }

  // This must stay a method. V8 allocates a closure that is stored in a field directly in its old space, where it
  // would keep the whole page alive until the next full garbage collection.
  #pageOf(found: PageFindings): Page {
    this.#latest = new Page(this.#url, found, this.#saved, this.#latest)
    return this.#latest
  }

  get hasEnough(): boolean {
    return this.#scanner.stopped
  }

  /** The decoded page, as far as it was read. */
  get html(): string {
    return this.#source.decode()
  }

  get utf8(): Uint8Array {
    return this.#source.bytes
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#decoder.write(bytes)
  }

  /** Finishes reading. `page` is the same whether or not the reading continued after the fields were settled. */
  async end(): Promise<{ page: Page; wholePage: Page; charset?: string; overflows: string[] }> {
    if (!this.hasEnough) await this.#decoder.end()
    this.#scanner.end()
    const wholePage = (this.hasEnough && this.#settled) || this.#pageOf(this.#collector.finish())
    return {
      page: this.#settled ?? wholePage,
      wholePage,
      charset: this.#decoder.charset,
      overflows: [...this.#collector.overflows],
    }
  }
}
