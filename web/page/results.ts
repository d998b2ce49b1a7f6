import { suitsLargeLayout } from '../../src/views/card/layout.ts'
import type { DescryCardElement } from '../element/types.ts'
import { button, byId, fillWith, h, redraw } from '../shared/dom.ts'
import { measureImage } from '../shared/measure-image.ts'
import { adviceFor } from './advice/index.ts'
import { ApiError } from './api.ts'
import { findAppLinkTarget, renderAppLink } from './app-links.ts'
import { renderFailure } from './failures.ts'
import { type PreviewInput, requestPreview, withLocalMedia } from './input.ts'
import { inspect, revealInspector } from './inspector.ts'
import type { CardAppearance, ResultItem } from './item.ts'
import { withSampleImage } from './samples.ts'

/** A result item together with its DOM elements. */
interface DisplayedItem extends ResultItem {
  card: DescryCardElement
  holder: HTMLElement
  chooser?: HTMLElement
  /** The layout to use until the user chooses one. */
  layout: string
  /** Aborts when other results replace this item. */
  signal: AbortSignal
  askForKey(): void
}

const stage = byId('stage')
const appearance: CardAppearance = {}
let items: DisplayedItem[] = []
let chosen: DisplayedItem | undefined
let requests = new AbortController()

const systemTheme = matchMedia('(prefers-color-scheme: dark)')

function applyAppearance(): void {
  const theme = appearance.theme ?? (systemTheme.matches ? 'dark' : 'light')
  stage.dataset.theme = theme
  for (const { card, layout } of items) {
    card.setAttribute('layout', appearance.layout ?? layout)
    card.setAttribute('theme', theme)
  }
  const values = [theme, appearance.layout ?? chosen?.layout]
  for (const input of document.querySelectorAll<HTMLInputElement>('.switch input'))
    input.checked = values.includes(input.value)
}

function choose(item: DisplayedItem): void {
  chosen = item
  for (const each of items) each.chooser?.setAttribute('aria-pressed', `${each === item}`)
  applyAppearance()
  inspect(item, { ...appearance, layout: appearance.layout ?? item.layout })
  redraw(byId('app-link'), renderAppLink(item))
}

byId('refresh').addEventListener('click', () => chosen && load(chosen))
systemTheme.addEventListener('change', applyAppearance)
for (const name of ['layout', 'theme'] as const) {
  byId(name).addEventListener('change', ({ target }) => {
    appearance[name] = (target as HTMLInputElement).value
    if (chosen) choose(chosen)
  })
}

function updateItem(item: DisplayedItem, changes: Partial<DisplayedItem>): void {
  Object.assign(item, changes)
  if (item === chosen) choose(item)
}

async function load(item: DisplayedItem): Promise<void> {
  const { input, card, holder, signal, askForKey } = item
  const findTarget = async (): Promise<void> => updateItem(item, { target: await findAppLinkTarget(item) })
  fillWith(holder, card)
  card.preview = undefined
  updateItem(item, { hasFailed: false, preview: undefined, advice: [], fetchedAt: undefined })
  void findTarget()
  try {
    const preview = withSampleImage(await requestPreview(input, { signal }))
    if (signal.aborted) return
    const local = withLocalMedia(preview, input, signal)
    card.preview = local
    const layout =
      items.length === 1 && (preview.post || preview.snippet || suitsLargeLayout(preview)) ? 'large' : 'compact'
    updateItem(item, {
      preview,
      layout,
      advice: adviceFor(preview, 'unknown'),
      isMeasuring: Boolean(local.image),
      fetchedAt: new Date(),
    })
    void findTarget()
    // Tags often omit the image's size or get it wrong. The browser loads the image anyway, so measure it.
    if (local.image)
      void measureImage(local.image.url).then((size) => {
        // A refresh may have replaced the preview while its image was loading.
        if (item.preview === preview) updateItem(item, { advice: adviceFor(preview, size), isMeasuring: false })
      })
  } catch (error) {
    if (signal.aborted) return
    if (error instanceof ApiError && error.code === 'unauthorized') return askForKey()
    fillWith(
      holder,
      renderFailure(error, input.link, () => load(item)),
    )
    updateItem(item, { hasFailed: true })
  }
}

function createItem(input: PreviewInput, isAlone: boolean, askForKey: () => void): DisplayedItem {
  const item: DisplayedItem = {
    input,
    advice: [],
    card: h('descry-card'),
    holder: h('div'),
    layout: 'compact',
    signal: requests.signal,
    askForKey,
  }
  const label = `Inspect ${input.bytes?.name ?? input.link?.replace(/^https?:\/\/(?:www\.)?/, '')}`
  if (!isAlone)
    item.chooser = button({ class: 'chooser' }, label, () => {
      choose(item)
      revealInspector()
    })
  return item
}

/** Removes the current results and aborts their requests. */
export function clearResults(): void {
  requests.abort()
  requests = new AbortController()
  items = []
  chosen = undefined
  fillWith(stage).ariaBusy = 'false'
  byId('result').hidden = true
  byId('status').textContent = ''
}

export async function showResults(inputs: PreviewInput[], askForKey: () => void): Promise<void> {
  clearResults()
  const { signal } = requests
  items = inputs.map((input) => createItem(input, inputs.length === 1, askForKey))
  const [first, ...others] = items
  if (!first) return
  fillWith(stage, ...items.map(({ holder, chooser, card }) => h('li', {}, chooser, fillWith(holder, card)))).ariaBusy =
    'true'
  byId('cards-title').textContent = others.length > 0 ? `${items.length} cards` : 'Card'
  byId('status').textContent = 'Loading'
  byId('result').hidden = false
  choose(first)

  await Promise.all(items.map((item) => load(item)))
  if (signal.aborted) return
  stage.ariaBusy = 'false'
  const titles = items.flatMap(({ preview }) => preview?.title ?? [])
  byId('status').textContent = others.length > 0 ? `${titles.length} of ${items.length} previewed` : (titles[0] ?? '')
}
