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
  { label: 'Fixes', draw: (preview, { advice }) => fixesTab(preview, advice) },
  { label: 'Reader', draw: readerTab },
  { label: 'JSON', draw: jsonTab },
  { label: 'Code', draw: (preview, item, appearance) => codeTab(item, preview, appearance) },
]

const details = byId('details')
const count = h('span', { class: 'tally' })
// A scrollable panel must be focusable, or keyboard users cannot scroll it.
details.tabIndex = 0
let current = 0
let shown: [ResultItem, CardAppearance] | undefined

const tabs = TABS.map(({ label }, index) =>
  button({ role: 'tab', id: `tab-${index}`, 'aria-controls': 'details' }, label, () => select(index)),
)
tabs[1]?.append(count)
fillWith(byId('tabs'), ...tabs).addEventListener('keydown', (event) => {
  const next = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key]
  if (next === undefined) return
  event.preventDefault()
  select((next + tabs.length) % tabs.length)
  tabs[current]?.focus()
})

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
  shown = [item, appearance]
  count.textContent = `${item.advice.length || ''}`
  select(current)
}
