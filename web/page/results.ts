import { suitsLargeLayout } from '../../src/views/card/layout.ts'
import type { DescryCardElement } from '../element/types.ts'
import { button, byId, fillWith, h, redraw } from '../shared/dom.ts'
import { measureImage } from '../shared/measure-image.ts'
import { adviceFor } from './advice.ts'
import { ApiError } from './api.ts'
import { findAppLinkTarget, renderAppLink } from './app-links.ts'
import { renderFailure } from './failures.ts'
import { type PreviewInput, requestPreview, withLocalMedia } from './input.ts'
import { inspect } from './inspector.ts'
import type { CardAppearance, ResultItem } from './item.ts'
import { SAMPLE_IMAGES_URL, withSampleImage } from './samples.ts'

/** An item in its place on the stage. */
interface DisplayedItem extends ResultItem {
  card: DescryCardElement
  holder: HTMLElement
  chooser?: HTMLElement
  /** The layout that it has while the reader has chosen none. */
  layout: string
  /** Aborts when something else is shown. */
  signal: AbortSignal
  askForKey(): void
}

const stage = byId('stage')
const look: CardAppearance = {}
let slots: DisplayedItem[] = []
let chosen: DisplayedItem | undefined
let run = new AbortController()

const systemTheme = matchMedia('(prefers-color-scheme: dark)')

function applyLook(): void {
  const theme = look.theme ?? (systemTheme.matches ? 'dark' : 'light')
  stage.dataset.theme = theme
  for (const { card, layout } of slots) {
    card.setAttribute('layout', look.layout ?? layout)
    card.setAttribute('theme', theme)
  }
  const values = [theme, look.layout ?? chosen?.layout]
  for (const input of document.querySelectorAll<HTMLInputElement>('.switch input'))
    input.checked = values.includes(input.value)
}

function choose(slot: DisplayedItem): void {
  chosen = slot
  for (const each of slots) each.chooser?.setAttribute('aria-pressed', `${each === slot}`)
  applyLook()
  inspect(slot, { ...look, layout: look.layout ?? slot.layout })
  byId('refresh').hidden = slot.input.bytes !== undefined
  redraw(byId('app-link'), renderAppLink(slot))
}

byId('refresh').addEventListener('click', () => chosen && load(chosen, true))
systemTheme.addEventListener('change', applyLook)
for (const name of ['layout', 'theme'] as const) {
  byId(name).addEventListener('change', ({ target }) => {
    look[name] = (target as HTMLInputElement).value
    if (chosen) choose(chosen)
  })
}

function learn(slot: DisplayedItem, news: Partial<DisplayedItem>): void {
  Object.assign(slot, news)
  if (slot === chosen) choose(slot)
}

async function load(slot: DisplayedItem, force = false): Promise<void> {
  const { input: subject, card, holder, signal, askForKey } = slot
  const findTarget = async (): Promise<void> => learn(slot, { target: await findAppLinkTarget(slot) })
  fillWith(holder, card)
  card.preview = undefined
  learn(slot, { hasFailed: false, preview: undefined, advice: [] })
  void findTarget()
  try {
    const preview = withSampleImage(await requestPreview(subject, { signal, force }))
    if (signal.aborted) return
    const isSample = preview.image?.url.startsWith(SAMPLE_IMAGES_URL) === true
    const local = withLocalMedia(preview, subject, signal)
    card.preview = local
    const layout = slots.length === 1 && suitsLargeLayout(preview) ? 'large' : 'compact'
    learn(slot, { preview, layout, advice: adviceFor(preview, 'unknown', isSample) })
    void findTarget()
    // Tags often state no size, or a wrong one. The browser has the picture anyway.
    if (local.image)
      void measureImage(local.image.url).then((size) => learn(slot, { advice: adviceFor(preview, size, isSample) }))
  } catch (error) {
    if (signal.aborted) return
    if (error instanceof ApiError && error.code === 'unauthorized') return askForKey()
    fillWith(
      holder,
      renderFailure(error, subject.link, () => load(slot, true)),
    )
    learn(slot, { hasFailed: true })
  }
}

function slotFor(subject: PreviewInput, isAlone: boolean, askForKey: () => void): DisplayedItem {
  const slot: DisplayedItem = {
    input: subject,
    advice: [],
    card: h('descry-card'),
    holder: h('div'),
    layout: 'compact',
    signal: run.signal,
    askForKey,
  }
  const label = `Inspect ${subject.link?.replace(/^https?:\/\/(?:www\.)?/, '')}`
  if (!isAlone) slot.chooser = button({ class: 'chooser' }, label, () => choose(slot))
  return slot
}

/** Drops whatever is shown or under way. */
export function clearResults(): void {
  run.abort()
  run = new AbortController()
  slots = []
  chosen = undefined
  fillWith(stage).ariaBusy = 'false'
  byId('result').hidden = true
  byId('status').textContent = ''
}

export async function showResults(subjects: PreviewInput[], askForKey: () => void): Promise<void> {
  clearResults()
  const { signal } = run
  slots = subjects.map((subject) => slotFor(subject, subjects.length === 1, askForKey))
  const [first, ...others] = slots
  if (!first) return
  fillWith(stage, ...slots.map(({ holder, chooser, card }) => h('li', {}, chooser, fillWith(holder, card)))).ariaBusy =
    'true'
  byId('cards-title').textContent = others.length > 0 ? `${slots.length} cards` : 'Card'
  byId('status').textContent = 'Loading'
  byId('result').hidden = false
  choose(first)

  await Promise.all(slots.map((slot) => load(slot)))
  if (signal.aborted) return
  stage.ariaBusy = 'false'
  const titles = slots.flatMap(({ preview }) => preview?.title ?? [])
  byId('status').textContent =
    others.length > 0 ? `${titles.length} of ${slots.length} links previewed` : (titles[0] ?? '')
}
