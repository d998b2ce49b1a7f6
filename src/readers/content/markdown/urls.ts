import { publicHref, webUrl } from '../../../text/links/parse.ts'

const CONTACT = /^(?:mailto|tel):[\w.+@%,;=?&-]+$/i

/** Escapes an absolute URL for use as the destination of a Markdown link. */
export const escapeUrl = (href: string): string =>
  href.replace(/[()\\]|&(?=#?\w+;)/g, '\\$&').replace(/[`|]/g, encodeURIComponent)

/** Resolves a page's URLs. Only http(s), `mailto:` and `tel:` URLs are allowed. */
export class UrlResolver {
  readonly #base: URL | string
  /** The characters left for URLs. Without a limit, a long base URL could expand a page of links a thousandfold. */
  #budget = 8_000_000

  constructor(base: URL | string) {
    this.#base = base
  }

  link(href: string | undefined): string | undefined {
    return href && CONTACT.test(href) ? href : this.absolute(href)
  }

  absolute(written: string | undefined): string | undefined {
    const url = written && this.#budget > 0 ? webUrl(written, this.#base) : undefined
    const href = url && publicHref(url)
    return href && this.spend(href) ? href : undefined
  }

  /** Charges a URL to the budget, and returns whether it may be written. */
  spend(url: string): boolean {
    this.#budget -= url.length
    return this.#budget > 0
  }
}
