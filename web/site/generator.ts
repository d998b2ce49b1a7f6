import { linksInText } from '../../src/text/links/in-text.ts'
import { parseTypedLink } from '../../src/text/links/parse.ts'
import { badgeMarkup } from '../../src/views/app-links/markup.ts'
import { appLinkPath } from '../../src/views/app-links/path.ts'
import { tablePreview } from '../../src/views/app-links/table-preview.ts'
import { appLinkPanel, matchAppLink } from '../shared/app-link.ts'
import { byId, errorBox, fillWith, fromMarkup, h } from '../shared/dom.ts'
import { measureImage } from '../shared/measure-image.ts'
import type { SiteSettings } from './settings.ts'
import { fetchTargetPreview } from './target-preview.ts'

/** Finds the link in the input. A phone's Share button often puts text before the link. */
function linkIn(typed: string): URL | undefined {
  try {
    return parseTypedLink([...linksInText(typed)][0] ?? typed)
  } catch {
    return undefined
  }
}

function renderResult(settings: SiteSettings, typed: string, prefix: string): HTMLElement[] {
  const link = linkIn(typed)
  const target = link ? matchAppLink(settings, link) : 'That is not a web link. Paste one that begins with https://.'
  if (typeof target === 'string') return [errorBox('That link cannot be used', h('p', {}, target))]
  const card = h('descry-card')
  card.preview = { ...tablePreview(settings, target), image: undefined }
  fetchTargetPreview(settings, target, async (url) => (await measureImage(url)) !== 'broken').then((preview) => {
    card.preview = preview
  })
  return [appLinkPanel(target, prefix + appLinkPath(target)), card]
}

/** `prefix` is the part of each generated link that comes before `r/…`. */
export function showGenerator(settings: SiteSettings, prefix: string): void {
  const input = byId<HTMLInputElement>('link')
  const make = (): void => {
    fillWith(byId('made'), ...(input.value.trim() ? renderResult(settings, input.value, prefix) : []))
  }
  byId('form').addEventListener('submit', (event) => {
    event.preventDefault()
    make()
  })
  input.addEventListener('paste', () => setTimeout(make))

  const byName = new Map(Object.values(settings.platforms).map((entry) => [entry.name, entry]))
  const known = [...byName].map(([name, entry]) => h('li', { class: 'row' }, fromMarkup(badgeMarkup(entry)), name))
  fillWith(byId('known'), ...known)
  byId('generator').hidden = false
}
