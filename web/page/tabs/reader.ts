import type { Preview } from '../../../src/model/preview.ts'
import { explainMissingContent, toMarkdown } from '../../../src/views/markdown.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, fillWith, h } from '../../shared/dom.ts'
import { BASE } from '../api.ts'
import { requestPreview } from '../input.ts'
import type { ResultItem } from '../item.ts'

const views = new WeakMap<Preview, HTMLElement>()
let count = 0

const note = (text: string): HTMLElement => h('p', { class: 'calm note' }, text)

async function loadArticle({ input }: ResultItem): Promise<Child[]> {
  const [preview, { htmlOf }] = await Promise.all([
    requestPreview(input, { include: 'content' }),
    import(`${BASE}assets/markdown.js`) as Promise<typeof import('../markdown.ts')>,
  ])
  const { content, title, authors, lang } = preview
  if (!content) return [note(explainMissingContent(preview))]
  const article = h('article', { dir: 'auto', lang: lang ?? '' })
  article.innerHTML = htmlOf(content.markdown)
  if (!article.firstElementChild?.matches('h1')) article.prepend(h('h1', {}, title))
  const about = [authors.join(', '), `${content.words} words`, `${content.minutes} min`].filter(Boolean).join(' · ')
  return [h('div', { class: 'row' }, note(about), copyButton(toMarkdown(preview), 'Markdown')), article]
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
