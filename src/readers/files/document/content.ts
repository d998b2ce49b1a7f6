import MarkdownIt from 'markdown-it'
import type { MainContent } from '../../../model/preview.ts'
import { convertHtml } from '../../content/fragment.ts'
import { markdownOfText } from '../../content/markdown/escape.ts'
import { measureContent } from '../../content/measure.ts'
import { FRONT_MATTER } from './markdown.ts'

const ABSOLUTE = /^(?:https?:|mailto:|#)/i
const RELATIVE = /^(?![a-z][a-z\d+.-]*:)/i

const parser = new MarkdownIt({ html: true })
// markdown-it would treat a `javascript:` link as text, but another renderer might not, so it must be seen as a link.
parser.validateLink = () => true

export function contentOfText(written: string): MainContent | undefined {
  const text = written.replace(/^\s*\n/, '').trimEnd()
  return text.trim() ? measureContent({ text, markdown: markdownOfText(text) }) : undefined
}

/** Keeps the Markdown as written, unless it has HTML or a link that would be unsafe or broken elsewhere. */
export function contentOfMarkdown(written: string, url: URL): MainContent | undefined {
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
  const { text, markdown } = convertHtml(parser.renderer.render(tokens, parser.options, {}), url)
  return markdown ? measureContent({ text, markdown: canKeepSource ? source : markdown }) : undefined
}
