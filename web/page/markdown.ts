// This module is a separate bundle, so that only the reader view loads the Markdown parser.
import MarkdownIt from 'markdown-it'

const parser = new MarkdownIt()
parser.core.ruler.push('external_links', ({ tokens }) => {
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type === 'link_open') token.attrs?.push(['target', '_blank'], ['rel', 'noopener noreferrer nofollow'])
    if (token.type === 'image') token.attrs?.push(['loading', 'lazy'], ['referrerpolicy', 'no-referrer'])
  }
})
parser.renderer.rules.text = (tokens, index) =>
  parser.utils.escapeHtml(tokens[index]?.content ?? '').replace(/\[\^(\d+)\]:?/g, '<sup>$1</sup>')

/** Renders Markdown as HTML. Any raw HTML in the Markdown is escaped. */
export const htmlOf = (markdown: string): string => parser.render(markdown)
