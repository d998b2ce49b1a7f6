import { withoutCredentials } from '../../src/text/links/credentials.ts'
import { defineCard } from '../element/card-element.ts'
import { button, byId, errorBox, fillWith, h } from '../shared/dom.ts'
import { BASE, hasKey, setKey } from './api.ts'
import { type PreviewInput, parseInputs } from './input.ts'
import { clearResults, showResults } from './results.ts'
import { SAMPLES } from './samples.ts'

const MAX_LINKS = 20

const typed = byId<HTMLTextAreaElement>('typed')
const address = byId<HTMLInputElement>('address')
const key = byId<HTMLInputElement>('key')
const file = byId<HTMLInputElement>('file')
let inputs: PreviewInput[] = []
let lastTyped = ''

function onSubmit(id: string, act: () => void): void {
  byId(id).addEventListener('submit', (event) => {
    event.preventDefault()
    act()
  })
}

function askForKey(): void {
  clearResults()
  const note = hasKey()
    ? 'That key was not accepted. Check it.'
    : 'The key is kept in this tab and sent only to this service.'
  byId('key-note').textContent = note
  setKey('')
  byId('key-form').hidden = false
  key.select()
  key.focus()
}

/** `sample` is the name of the sample being shown, if any. */
function show(all: PreviewInput[], sample?: string): void {
  inputs = all
  lastTyped = typed.value
  const [first] = all
  for (const chip of byId('samples').children) chip.ariaPressed = `${chip.id === `sample-${sample}`}`
  document.body.classList.toggle('busy', all.length > 0)
  byId('empty').hidden = all.length > 0
  byId('key-form').hidden = true
  byId('origin').hidden = !first?.bytes || sample !== undefined
  address.value = first?.link ?? ''
  const tooMany = `The text has ${all.length} links. These are the first ${MAX_LINKS}.`
  fillWith(byId('notice'), all.length > MAX_LINKS && h('p', { class: 'note' }, tooMany))
  void showResults(all.slice(0, MAX_LINKS), askForKey)
}

const querySample = (): string | undefined =>
  Object.keys(SAMPLES).find((name) => name === new URLSearchParams(location.search).get('sample'))

function showFromLocation(): void {
  const sample = querySample()
  const links = new URLSearchParams(location.search).getAll('url').filter((link) => link.trim())
  const made = sample === undefined ? undefined : SAMPLES[sample]?.make()
  typed.value = made ? '' : links.join('\n')
  show(made ? [made] : links.map((link) => ({ link })), sample)
}

/** The page's URL holds only the links or the sample's name. It never holds surrounding text, passwords or uploads. */
function pushHistory(query: string[][]): void {
  const search = String(new URLSearchParams(query)).replace(/%3A|%2F/g, decodeURIComponent)
  const next = search ? `${BASE}?${search}` : BASE
  if (next !== location.href) history.pushState(null, '', next)
}

function showNew(all: PreviewInput[]): void {
  const links = all.slice(0, MAX_LINKS).flatMap(({ link, bytes }) => (bytes ? [] : link))
  pushHistory(links.map((link) => ['url', withoutCredentials(link)]))
  show(all)
}

function showTyped(): void {
  const found = parseInputs(typed.value)
  showNew(found)
  if (found.length > 0) return
  const remedy = typed.value.trim()
    ? 'In a text, a link begins with http:// or https://.'
    : 'Paste one, or try a sample.'
  fillWith(byId('notice'), errorBox('There is no link here', h('p', { class: 'note' }, remedy)))
}

function showFile(bytes: File | undefined): void {
  if (!bytes) return
  typed.value = ''
  showNew([{ bytes }])
}

onSubmit('form', showTyped)
onSubmit('origin', () =>
  show(inputs.flatMap(({ bytes }) => (bytes ? { bytes, link: address.value.trim() || undefined } : []))),
)
onSubmit('key-form', () => {
  setKey(key.value.trim())
  show(inputs, querySample())
  typed.focus()
})

typed.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return
  event.preventDefault()
  showTyped()
})
typed.addEventListener('paste', ({ clipboardData }) => {
  const text = clipboardData?.getData('text')
  // Prefer text, because spreadsheets also put an image of the copied cells on the clipboard.
  if (!text) return showFile(clipboardData?.files[0])
  // A link or page that is pasted right after the previous one replaces it, because joining them would corrupt both.
  const isAtEnd = typed.selectionStart === typed.value.length && /\S/.test(typed.value.slice(-1))
  if (isAtEnd && inputs.length === 1 && typed.value === lastTyped && /^(?:https?:\/\/|<)/i.test(text)) typed.value = ''
  setTimeout(showTyped)
})

byId('choose').addEventListener('click', () => file.click())
file.addEventListener('change', () => {
  showFile(file.files?.[0])
  file.value = ''
})
addEventListener('dragover', (event) => {
  event.preventDefault()
  document.body.classList.add('dropping')
})
addEventListener('dragleave', () => document.body.classList.remove('dropping'))
addEventListener('drop', (event) => {
  event.preventDefault()
  document.body.classList.remove('dropping')
  // An image dragged from another page arrives as both a file and a link. Prefer the link, because it can be shared.
  const text = event.dataTransfer?.getData('text')
  const dropped = event.dataTransfer?.files[0]
  if (dropped && !/^https?:/.test(text ?? '')) return showFile(dropped)
  if (!text) return
  typed.value = text
  showTyped()
})

const chips = Object.entries(SAMPLES).map(([name, { label }]) =>
  button({ class: 'chip', id: `sample-${name}` }, label, () => {
    pushHistory([['sample', name]])
    showFromLocation()
  }),
)
fillWith(byId('samples'), ...chips)
defineCard()
addEventListener('popstate', showFromLocation)
showFromLocation()
if (inputs.length === 0 && matchMedia('(pointer: fine)').matches) typed.focus()
