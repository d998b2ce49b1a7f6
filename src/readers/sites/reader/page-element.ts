import { collapseWhitespace } from '../../../text/clean.ts'
import { buildTree } from '../../content/tree/build.ts'
import { isElement, type TreeElement } from '../../content/tree/nodes.ts'
import { hashOf } from '../../html/scan/names.ts'

type ElementTest = (element: TreeElement) => boolean

const COMPOUND_SELECTOR = /(?:[^\s[]|\[[^\]]*\])+/g
const SIMPLE_SELECTOR = /^([a-z\d]+)|([#.])([\w-]+)|\[([\w-]+)(?:([*^$]?)=([^\]]*))?\]/g
const MAX_MATCHES = 200
const MAX_TEXT_LENGTH = 2000

const COMPARISONS: Record<string, (value: string, wanted: string) => boolean> = {
  '': (value, wanted) => value === wanted,
  '*': (value, wanted) => value.includes(wanted),
  '^': (value, wanted) => value.startsWith(wanted),
  $: (value, wanted) => value.endsWith(wanted),
  // `includes` rejects most class lists without the cost of splitting them.
  '.': (value, wanted) => value.includes(wanted) && value.split(/\s+/).includes(wanted),
}

function compileSimpleSelector([, tag, sign, word, attribute, operator, value]: RegExpMatchArray): ElementTest {
  if (tag) return (element) => element.name === tag
  const name = hashOf(attribute ?? (sign === '#' ? 'id' : 'class'))
  const compare = COMPARISONS[sign === '.' ? '.' : (operator ?? '')]
  const wanted = word ?? value
  return (element) => {
    const found = element.attribute(name)
    return found !== undefined && (wanted === undefined || compare?.(found, wanted) === true)
  }
}

function textOf(element: TreeElement): string {
  let text = ''
  for (const node of element.nodes) {
    if (text.length > MAX_TEXT_LENGTH) break
    text += !isElement(node) ? node.text : node.isBlock ? ` ${textOf(node)} ` : textOf(node)
  }
  return text
}

function typedTextOf(element: TreeElement): string {
  if (element.name === 'br') return '\n'
  if (element.name === 'img') return element.attribute(hashOf('alt')) ?? ''
  return element.nodes.map((node) => (isElement(node) ? typedTextOf(node) : node.text)).join('')
}

/**
 * A page or one of its elements, for a site's code to query. A query that finds nothing returns an empty `PageElement`,
 * so calls can be chained. The tree is built on the first query, because many sites read only meta tags.
 *
 * Selectors are a subset of CSS: tag names, `#id`, `.class`, `[name]`, `[name=value]` (also with `*=`, `^=` or `$=`)
 * and the descendant combinator. Attribute values are written without quotes.
 */
export class PageElement {
  readonly #element: () => TreeElement | undefined

  private constructor(element: () => TreeElement | undefined) {
    this.#element = element
  }

  static ofPage(utf8: Uint8Array | undefined): PageElement {
    let root: TreeElement | undefined
    return new PageElement(() => (root ??= utf8 && buildTree(utf8).root))
  }

  get exists(): boolean {
    return this.#element() !== undefined
  }

  /** The element's text with its whitespace collapsed, or `''` if the element does not exist. */
  get text(): string {
    const element = this.#element()
    return element ? collapseWhitespace(textOf(element)).slice(0, MAX_TEXT_LENGTH) : ''
  }

  /** The text as its author typed it: with its line breaks, and with the `alt` of each image, which is an emoji. */
  get typedText(): string {
    const element = this.#element()
    return element ? typedTextOf(element) : ''
  }

  attribute(name: string): string {
    return this.#element()?.attribute(hashOf(name))?.slice(0, MAX_TEXT_LENGTH) ?? ''
  }

  /** Returns the descendants that match, in document order. */
  all(selector: string): PageElement[] {
    const root = this.#element()
    const steps = (selector.match(COMPOUND_SELECTOR) ?? []).map((step): ElementTest => {
      const tests = [...step.matchAll(SIMPLE_SELECTOR)].map(compileSimpleSelector)
      return (element) => tests.every((passes) => passes(element))
    })
    const found: PageElement[] = []
    const search = (parent: TreeElement, at: number): void => {
      for (const node of parent.nodes) {
        if (!isElement(node) || found.length === MAX_MATCHES) continue
        const passes = steps[at]?.(node)
        if (passes && at === steps.length - 1) found.push(new PageElement(() => node))
        search(node, passes && at < steps.length - 1 ? at + 1 : at)
      }
    }
    if (root) search(root, 0)
    return found
  }

  /** Tries the selectors in order, and returns the first match. */
  first(...selectors: string[]): PageElement {
    for (const selector of selectors) {
      const [found] = this.all(selector)
      if (found) return found
    }
    return new PageElement(() => undefined)
  }
}
