import type MarkdownIt from 'markdown-it'
import { DescryError } from '../../model/errors.ts'
import { markdownParserClass } from '../parsers.ts'
import { linksInText } from './in-text.ts'
import { webUrl } from './parse.ts'

/** Bounds memory, as each element takes a few hundred bytes. A list of 10,000 links has about half this many. */
const MAX_ELEMENTS = 200_000
/** The parser would create an element for each mark of such a run in one step, before `enforceLimit` could stop it. */
const LONG_EMPHASIS_RUN = /[*_~]{1000,}/g

function checkCount(elements: number): void {
  if (elements <= MAX_ELEMENTS) return
  const message = `The Markdown has over ${MAX_ELEMENTS} elements. Split it, or search it as plain text.`
  throw new DescryError('too_large', message)
}

/**
 * A markdown-it rule that only counts elements and never matches. It is registered first, so it runs wherever an
 * element may begin.
 */
function enforceLimit({ tokens, env }: { tokens: readonly unknown[]; env: Record<string, unknown> }): false {
  env.steps = Number(env.steps ?? 0) + 1
  checkCount(Math.max(Number(env.steps), tokens.length))
  return false
}

let parser: InstanceType<typeof MarkdownIt> | undefined

function createParser(): InstanceType<typeof MarkdownIt> {
  // With linkify on, the parser does not mistake the `_` and `*` in a plain URL for emphasis.
  const markdown = new (markdownParserClass())({ linkify: true })
  markdown.core.ruler.disable('linkify')
  markdown.block.ruler.before('table', 'limit', enforceLimit, { alt: ['blockquote', 'list'] })
  markdown.inline.ruler.before('text', 'limit', enforceLimit)
  markdown.normalizeLink = (link: string): string => link
  markdown.normalizeLinkText = (text: string): string => text
  return markdown
}

/** Accepts a target without a scheme only if all of it is a bare link. Any other such target is a relative path. */
const bareTarget = (target: string, bare: boolean): string[] =>
  [...linksInText(target, bare)].filter((link) => link === target)

export function* linksInMarkdown(text: string, bare = false): Generator<string> {
  parser ??= createParser()
  // The parser also creates a whole table row in one step, with three elements for each cell, so cells are counted
  // first.
  checkCount(text.split('|', MAX_ELEMENTS).length * 3)
  for (const block of parser.parse(text.replace(LONG_EMPHASIS_RUN, ' '), {})) {
    let prose = ''
    let inLabel = false
    for (const token of block.children ?? []) {
      const isBareLink = token.markup === 'linkify'
      if (token.type === 'text' && !inLabel) prose += token.content
      if (token.type === 'text' || isBareLink) continue

      yield* linksInText(prose, bare)
      prose = ''
      if (token.type === 'link_open' || token.type === 'link_close') inLabel = token.type === 'link_open'
      const target = token.attrGet('href') ?? token.attrGet('src')
      if (target) yield* webUrl(String(target)) ? [String(target)] : bareTarget(String(target), bare)
    }
    yield* linksInText(prose, bare)
  }
}
