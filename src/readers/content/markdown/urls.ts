import { publicHref, webUrl } from '../../../text/links/parse.ts'
import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { TreeElement } from '../tree/nodes.ts'

const LAZY_SOURCES = words('data-src data-lazy-src data-original data-lazy data-orig-src data-actualsrc').map(hashOf)
const LAZY_SETS = words('data-srcset data-lazy-srcset').map(hashOf)
const SOURCE_SET = hashOf('srcset')
const CANDIDATE = /[\s,]*(\S*[^\s,])(?:,+(?=\s|$)|\s+([\d.]*)[^,]*|$)/gy
const PLACEHOLDER = /\b(?:blank|spacer|pixel|placeholder|transparent|lazy|loading|1x1)[\w-]{0,20}\.(?:gif|png|svg)\b/i
const CONTACT = /^(?:mailto|tel):[\w.+@%,;=?&-]+$/i
const MAX_SET_LENGTH = 8192

function largestIn(set: string | undefined): string | undefined {
  let [largest, largestSize]: [string | undefined, number] = [undefined, 0]
  for (const [, url, size] of set && set.length < MAX_SET_LENGTH ? set.matchAll(CANDIDATE) : []) {
    if ((Number(size) || 1) > largestSize) [largest, largestSize] = [url, Number(size) || 1]
  }
  return largest
}

/** Yields an image's possible URLs as written, best first. Until a script runs, `src` is often a placeholder. */
function* sourcesOf(image: TreeElement): Iterable<string | undefined> {
  for (const name of LAZY_SOURCES) yield image.attribute(name)
  for (const name of LAZY_SETS) yield largestIn(image.attribute(name))
  const src = image.attribute(Attribute.src)
  if (!PLACEHOLDER.test(src?.slice(-100) ?? '')) yield src
  yield largestIn(image.attribute(SOURCE_SET))
  const sources = image.parent?.name === 'picture' ? image.parent.nodes.slice(0, 20) : []
  for (const source of sources) {
    if ('name' in source) for (const name of [...LAZY_SETS, SOURCE_SET]) yield largestIn(source.attribute(name))
  }
}

/** Resolves a page's URLs and escapes them for Markdown. Only http(s), `mailto:` and `tel:` URLs are allowed. */
export class UrlResolver {
  readonly #base: URL | string
  /** The characters left for URLs. Without a limit, a long base URL could expand a page of links a thousandfold. */
  #budget = 8_000_000

  constructor(base: URL | string) {
    this.#base = base
  }

  link(link: TreeElement): string | undefined {
    const href = link.attribute(Attribute.href)
    return href && CONTACT.test(href) ? this.#escaped(href) : this.#absolute(href)
  }

  image(image: TreeElement): string | undefined {
    for (const written of sourcesOf(image)) {
      const url = this.#absolute(written)
      if (url) return url
    }
    return undefined
  }

  /** Charges a URL to the budget, and returns whether it may be written. */
  spend(url: string): boolean {
    this.#budget -= url.length
    return this.#budget > 0
  }

  #absolute(written: string | undefined): string | undefined {
    const url = this.#budget > 0 ? webUrl(written, this.#base) : undefined
    return url && this.#escaped(publicHref(url))
  }

  #escaped(href: string): string | undefined {
    if (!this.spend(href)) return undefined
    return href.replace(/[()\\]|&(?=#?\w+;)/g, '\\$&').replace(/[`|]/g, encodeURIComponent)
  }
}
