import { Collector } from '../collect/collector.ts'
import type { PageFindings } from '../collect/findings.ts'
import { Page, type SavedPageInfo } from '../page.ts'
import { type EncodingHints, PageDecoder } from './decoder.ts'
import { Scanner } from './scanner.ts'
import { PageSource } from './source.ts'

interface PageReaderOptions extends EncodingHints {
  url: URL
  saved?: SavedPageInfo
  /** The names of the element to look out for. */
  targetNames?: readonly string[]
  /** Goes on to the end even when the page so far is enough. */
  readsAll: boolean
  /** Is shown the page so far wherever a run of metadata ends, and returns true to take it as it is. */
  isEnough(soFar: Page): boolean
}

/** After this many, pauses are skipped at a growing rate, so that a page of nothing but pauses stays cheap. */
const EAGER_PAUSES = 8

/** One streaming pass from a page's bytes to its evidence. */
export class PageReader {
  readonly #url: URL
  readonly #saved: SavedPageInfo | undefined
  readonly #collector: Collector
  readonly #scanner: Scanner
  readonly #decoder: PageDecoder
  readonly #source = new PageSource()
  #latest: Page | undefined
  #enough: Page | undefined

  constructor({ url, saved, targetNames, readsAll, isEnough, ...hints }: PageReaderOptions) {
    this.#url = url
    this.#saved = saved
    let pauses = 0
    const onPause = (): void => {
      if (this.#enough) return
      if (++pauses > EAGER_PAUSES && !Number.isInteger(Math.log2(pauses) / 2)) return
      const soFar = this.#pageOf(this.#collector.snapshot())
      if (!isEnough(soFar)) return
      this.#enough = soFar
      if (!readsAll) this.#scanner.stop()
    }
    this.#collector = new Collector(this.#source, onPause, targetNames)
    this.#scanner = new Scanner(this.#collector, this.#source)
    this.#decoder = new PageDecoder((piece) => this.#scanner.write(piece), hints)
  }

  // Not a closure in a field: V8 puts those straight into its old space, where each would keep its page alive.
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

  /** `page` is the same whether or not the reading went on after it was enough. */
  async end(): Promise<{ page: Page; wholePage: Page; charset?: string; overflows: string[] }> {
    if (!this.hasEnough) await this.#decoder.end()
    this.#scanner.end()
    const wholePage = (this.hasEnough && this.#enough) || this.#pageOf(this.#collector.finish())
    return {
      page: this.#enough ?? wholePage,
      wholePage,
      charset: this.#decoder.charset,
      overflows: [...this.#collector.overflows],
    }
  }
}
