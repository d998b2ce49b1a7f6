import type { Preview } from '../../../src/model/preview.ts'
import { explainMissingContent, toMarkdown } from '../../../src/views/markdown.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, fillWith, h } from '../../shared/dom.ts'
import { BASE } from '../api.ts'
import { requestPreview } from '../input.ts'
import type { ResultItem } from '../item.ts'
import { messageForPage } from '../messages.ts'

/** The warnings that mean that the article may be incomplete. */
const CUT_SHORT = ['timeout', 'network', 'too_large', 'limit', 'damaged']

const views = new WeakMap<Preview, HTMLElement>()
let count = 0

const note = (text: string): HTMLElement => h('p', { class: 'calm note' }, messageForPage(text))

/** Moves to a footnote or back without navigating, because a new history entry would load the results again. */
function followFootnote(event: MouseEvent): void {
  const id = (event.target as Element).closest('a[href^="#"]')?.getAttribute('href')?.slice(1)
  if (id === undefined) return
  event.preventDefault()
  const target = document.getElementById(id)
  target?.setAttribute('tabindex', target.matches('a') ? '0' : '-1')
  target?.focus({ preventScroll: true })
  target?.scrollIntoView({ block: 'center' })
}

async function loadArticle({ input }: ResultItem): Promise<Child[]> {
  const [preview, { renderMarkdown }] = await Promise.all([
    requestPreview(input, { include: 'content' }),
    import(`${BASE}assets/markdown.js`) as Promise<typeof import('../markdown.ts')>,
  ])
  const { content, title, authors, lang } = preview
  if (!content) return [note(explainMissingContent(preview))]
  const article = h('article', { dir: 'auto', lang: lang ?? '' })
  renderMarkdown(content.markdown, article)
  article.addEventListener('click', followFootnote)
  if (!article.firstElementChild?.matches('h1')) article.prepend(h('h1', {}, title))
  const about = [authors.join(', '), `${content.words} words`, `${content.minutes} min`].filter(Boolean).join(' · ')
  const warnings = preview.warnings.filter(({ code }) => CUT_SHORT.includes(code))
  return [
    ...warnings.map(({ message }) => h('p', { class: 'warning' }, messageForPage(message))),
    h('div', { class: 'row' }, note(about), copyButton(toMarkdown(preview), 'Markdown')),
    article,
  ]
}

/** Shows the main content. It is only requested when the tab is first opened. */
export function readerTab(preview: Preview, item: ResultItem): Child[] {
  const known = views.get(preview)
  if (known) return [known]
  const view = h('div', { class: 'reader', id: `reader-${++count}` }, note('Reading…'))
  views.set(preview, view)
  loadArticle(item).then(
    (parts) => fillWith(view, ...parts),
    (error: Error) => views.delete(preview) && fillWith(view, note(error.message)),
  )
  return [view]
}
