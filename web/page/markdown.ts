// A file of its own, which only the reader view loads.
import MarkdownIt from 'markdown-it'

const parser = new MarkdownIt()
parser.core.ruler.push('leaving', ({ tokens }) => {
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type === 'link_open') token.attrs?.push(['target', '_blank'], ['rel', 'noopener noreferrer nofollow'])
    if (token.type === 'image') token.attrs?.push(['loading', 'lazy'], ['referrerpolicy', 'no-referrer'])
  }
})
parser.renderer.rules.text = (tokens, index) =>
  parser.utils.escapeHtml(tokens[index]?.content ?? '').replace(/\[\^(\d+)\]:?/g, '<sup>$1</sup>')

/** Any HTML in the Markdown comes out as text. */
export const htmlOf = (markdown: string): string => parser.render(markdown)
