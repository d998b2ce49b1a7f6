import type { Preview } from '../../src/model/preview.ts'
import { button, byId, type Child, fillWith, h, redraw } from '../shared/dom.ts'
import type { CardAppearance, ResultItem } from './item.ts'
import { codeTab } from './tabs/code.ts'
import { fieldsTab } from './tabs/fields.ts'
import { fixesTab } from './tabs/fixes.ts'
import { jsonTab } from './tabs/json.ts'
import { readerTab } from './tabs/reader.ts'

interface Tab {
  label: string
  draw(preview: Preview, item: ResultItem, appearance: CardAppearance): Child[]
}

const TABS: Tab[] = [
  { label: 'Fields', draw: fieldsTab },
  { label: 'Fixes', draw: fixesTab },
  { label: 'Reader', draw: readerTab },
  { label: 'JSON', draw: jsonTab },
  { label: 'Code', draw: (preview, item, appearance) => codeTab(item, preview, appearance) },
]

const inspector = byId('inspector')
const details = byId('details')
const count = h('span', { class: 'tally' })
// A scrollable panel must be focusable, or keyboard users cannot scroll it.
details.tabIndex = 0
let current = 0
let shown: [ResultItem, CardAppearance] | undefined

const tabs = TABS.map(({ label }, index) =>
  button({ role: 'tab', id: `tab-${index}`, 'aria-controls': 'details' }, label, () => switchTo(index)),
)
tabs[1]?.append(count)
fillWith(byId('tabs'), ...tabs).addEventListener('keydown', (event) => {
  const next = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key]
  if (next === undefined) return
  event.preventDefault()
  switchTo((next + tabs.length) % tabs.length)
  tabs[current]?.focus({ preventScroll: true })
})

/** How far each item's tabs were scrolled: within the panel, and with the page past the top of the inspector. */
const positions = new WeakMap<ResultItem, { panel: number; page: number }[]>()

const scrolledPast = (): number => Math.max(0, -inspector.getBoundingClientRect().top)

/** Makes a change that replaces the panel's content, and returns to where the new content was last scrolled. */
function keepingPosition(change: () => void): void {
  const wasPast = scrolledPast()
  if (shown) {
    const saved = positions.get(shown[0]) ?? []
    saved[current] = { panel: details.scrollTop, page: wasPast }
    positions.set(shown[0], saved)
  }
  change()
  const { panel = 0, page = 0 } = (shown && positions.get(shown[0])?.[current]) ?? {}
  details.scrollTop = panel
  if (page > 0 || wasPast > 0) scrollBy(0, inspector.getBoundingClientRect().top + page)
}

const switchTo = (index: number): void => keepingPosition(() => select(index))

function select(index: number): void {
  current = index
  for (const [at, tab] of tabs.entries()) {
    tab.ariaSelected = `${at === index}`
    tab.tabIndex = at === index ? 0 : -1
  }
  details.setAttribute('aria-labelledby', `tab-${index}`)
  if (!shown) return
  const [item, appearance] = shown
  const waiting = h('p', { class: 'calm note' }, item.hasFailed ? 'This link has no preview.' : 'Reading…')
  redraw(details, ...(item.preview ? (TABS[index]?.draw(item.preview, item, appearance) ?? []) : [waiting]))
}

/** Shows an item's details in the selected tab. */
export function inspect(item: ResultItem, appearance: CardAppearance): void {
  count.textContent = `${item.advice.length || ''}`
  byId('freshness').hidden = item.input.bytes !== undefined
  const time = item.fetchedAt?.toLocaleString('en', { dateStyle: 'medium', timeStyle: 'medium' })
  byId('fetched').textContent = time ? `Fetched ${time}` : item.hasFailed ? 'Not fetched' : 'Fetching…'
  if (shown?.[0] !== item) details.scrollTop = 0
  shown = [item, appearance]
  select(current)
}

/** On a narrow screen the inspector lies below all the cards, so a change in it would otherwise go unseen. */
export function revealInspector(): void {
  const { top } = inspector.getBoundingClientRect()
  const isBelowCards = top >= byId('stage').getBoundingClientRect().bottom
  if (!isBelowCards && top >= 0) return
  inspector.scrollIntoView()
  tabs[current]?.focus({ preventScroll: true })
}
