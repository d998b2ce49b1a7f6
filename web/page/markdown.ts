// This module is a separate bundle, so that only the reader view loads the Markdown parser and the TeX renderer.
import MarkdownIt, { type StateInline } from 'markdown-it'
// @ts-expect-error The package has no types for this version of markdown-it.
import footnotes from 'markdown-it-footnote'
import temml from 'temml'
import { h } from '../shared/dom.ts'

/**
 * These follow Pandoc's rules, which tell a formula from two prices: no space is inside either dollar sign, and no
 * digit follows. The exception is the spaces that Descry puts around `*` and `_` in a formula.
 */
const DISPLAYED_FORMULA = /\$\$((?:\\.|[^\\$])+)\$\$/sy
const INLINE_FORMULA = /\$(?! [^*_]|\w{2,}\W{0,2}\$\w)((?:\\.|[^\\$`\n])+)(?<![^*_] )\$(?!\d)/y
/** Descry writes a superscript or subscript that Unicode lacks as `e^(kt)`, `V_(max)` or `x^y`. */
const SHIFTED = /(?<=\S)(?:([\^_])\(([^()]{2,30})\)|\^(\p{L})(?![\p{L}\p{N}]))/gu
const TASK = /^\[([ xX])\] /

function formula(state: StateInline, isSilent: boolean): boolean {
  if (state.src[state.pos] !== '$') return false
  DISPLAYED_FORMULA.lastIndex = INLINE_FORMULA.lastIndex = state.pos
  const [whole, tex] = DISPLAYED_FORMULA.exec(state.src) ?? INLINE_FORMULA.exec(state.src) ?? []
  if (!whole || !tex || state.pos + whole.length > state.posMax) return false
  if (!isSilent) {
    const token = state.push('code_inline', 'code', 0)
    token.content = tex
    token.attrSet('class', whole.startsWith('$$') ? 'formula displayed' : 'formula')
  }
  state.pos += whole.length
  return true
}

const parser = new MarkdownIt().use(footnotes).disable('footnote_inline')
parser.inline.ruler.after('escape', 'formula', formula)
parser.core.ruler.push('attributes', ({ tokens }) => {
  for (const [index, token] of tokens.entries()) {
    // The page's Content-Security-Policy forbids the style attribute with which a column is aligned.
    const alignment = token.attrGet('style')
    if (alignment) token.attrs = [['class', String(alignment).replace('text-align:', 'align-')]]
    // The source is tested, because a page's literal "[x]" is escaped there and is not a task.
    const item = tokens[index - 2]
    const [box, tick] = (item?.type === 'list_item_open' && TASK.exec(token.content)) || []
    const first = token.children?.[0]
    if (!box || !first?.content.startsWith(box)) continue
    first.content = first.content.slice(box.length)
    item?.attrSet('class', tick === ' ' ? 'task' : 'task done')
  }
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type === 'link_open') token.attrs?.push(['target', '_blank'], ['rel', 'noopener noreferrer nofollow'])
    if (token.type === 'image') token.attrs?.push(['loading', 'lazy'], ['referrerpolicy', 'no-referrer'])
  }
})

parser.renderer.rules.text = (tokens, index) =>
  parser.utils.escapeHtml(tokens[index]?.content ?? '').replace(SHIFTED, (_, sign, group, letter) => {
    const tag = sign === '_' ? 'sub' : 'sup'
    return `<${tag}>${group ?? letter}</${tag}>`
  })

/** Replaces TeX with MathML, which browsers lay out themselves. TeX that cannot be parsed stays as code. */
function renderFormula(code: Element): void {
  const displayMode = code.classList.contains('displayed')
  const holder = h('span', { class: code.className, ...(displayMode && { tabindex: '0' }) })
  try {
    temml.render(code.textContent ?? '', holder, { displayMode, throwOnError: true, maxSize: [20, 400] })
    code.replaceWith(holder)
  } catch {
    code.className = ''
  }
}

/** Fills an element with rendered Markdown. Any raw HTML in the Markdown is escaped. */
export function renderMarkdown(markdown: string, article: HTMLElement): void {
  article.innerHTML = parser.render(markdown)
  for (const code of article.querySelectorAll('code.formula')) renderFormula(code)
  for (const item of article.querySelectorAll('.task')) {
    const isDone = item.classList.contains('done')
    const box = h('input', { type: 'checkbox', disabled: '', 'aria-label': isDone ? 'Done' : 'Not done' })
    box.defaultChecked = isDone
    item.prepend(box)
  }
  // Wide tables and code scroll sideways, so they must be focusable for keyboard users.
  for (const block of article.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0
}
