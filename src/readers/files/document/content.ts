import MarkdownIt from 'markdown-it'
import type { ContentHeading, MainContent } from '../../../model/preview.ts'
import { convertHtml } from '../../content/fragment.ts'
import { markdownOfText } from '../../content/markdown/escape.ts'
import type { WriterOptions } from '../../content/markdown/writer.ts'
import { measureContent } from '../../content/measure.ts'
import { codeBlock } from './blocks.ts'
import { FRONT_MATTER } from './markdown.ts'

const ABSOLUTE = /^(?:https?:|mailto:|#)/i
const RELATIVE = /^(?![a-z][a-z\d+.-]*:)/i

const parser = new MarkdownIt({ html: true })
// markdown-it would treat a `javascript:` link as text, but another renderer might not, so it must be seen as a link.
parser.validateLink = () => true

/** Markdown would collapse the indentation and the columns of such a line. */
const LAID_OUT = /^[ \t]+\S|\S(?:\t| {3,})\S/m
/** A file with this share of laid-out paragraphs is code or settings, and is fenced whole. */
const MIN_CODE_SHARE = 0.3

export function contentOfText(written: string): MainContent | undefined {
  const text = written.replace(/^\s*\n/, '').trimEnd()
  if (!text) return undefined
  const paragraphs = text.split(/\n(?:[ \t]*\n)+/)
  const isCode = paragraphs.filter((each) => LAID_OUT.test(each)).length > paragraphs.length * MIN_CODE_SHARE
  const blocks = isCode
    ? [codeBlock(text).markdown]
    : paragraphs.map((each) => (LAID_OUT.test(each) ? codeBlock(each).markdown : markdownOfText(each)))
  return measureContent({ text, markdown: blocks.join('\n\n') })
}

/** Moves the offsets of headings from the converted Markdown to its source, in which they start on these lines. */
function placeHeadings(headings: ContentHeading[], source: string, lines: number[]): ContentHeading[] {
  const starts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)]
  return headings.map((heading, at) => ({ ...heading, offset: starts[lines[at] ?? 0] ?? 0 }))
}

/** Keeps the Markdown as written, unless it has HTML or a link that would be unsafe or broken elsewhere. */
export function contentOfMarkdown(written: string, url: URL, options: WriterOptions): MainContent | undefined {
  const source = written
    .replace(FRONT_MATTER, '')
    .replace(/^\s*\n/, '')
    .trimEnd()
  const tokens = parser.parse(source, {})
  const isPortable = (link: string): boolean => ABSOLUTE.test(link) || (url.protocol === 'file:' && RELATIVE.test(link))
  const canKeepSource = tokens
    .flatMap((token) => [token, ...(token.children ?? [])])
    .every(
      (token) =>
        !token.type.startsWith('html_') && isPortable(String(token.attrGet('href') ?? token.attrGet('src') ?? '#')),
    )
  const converted = convertHtml(parser.renderer.render(tokens, parser.options, {}), url, options)
  const { markdown, headings = [] } = converted
  const lines = tokens.flatMap(({ type, map }) => (type === 'heading_open' && map ? map[0] : []))
  if (!markdown) return undefined
  if (!canKeepSource || !options.hasLinks || !options.hasImages || lines.length !== headings.length)
    return measureContent(converted)
  return measureContent({ ...converted, markdown: source, headings: placeHeadings(headings, source, lines) })
}
