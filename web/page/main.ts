import { defineCard } from '../element/card-element.ts'
import { button, byId, errorBox, fillWith, h } from '../shared/dom.ts'
import { hasKey, setKey } from './api.ts'
import { pushInputs, pushQuery, uploadsInHistory } from './history.ts'
import { isWholeInput, type PreviewInput, parseInputs } from './input.ts'
import { clearResults, showResults } from './results.ts'
import { SAMPLES } from './samples.ts'
import { filesIn } from './uploads.ts'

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
  byId('origin').hidden = !first?.bytes || all.length > 1 || sample !== undefined
  address.value = first?.link ?? ''
  const tooMany = `There are ${all.length} ${first?.bytes ? 'files' : 'links'}. These are the first ${MAX_LINKS}.`
  fillWith(byId('notice'), all.length > MAX_LINKS && h('p', { class: 'note' }, tooMany))
  void showResults(all.slice(0, MAX_LINKS), askForKey)
}

const querySample = (): string | undefined =>
  Object.keys(SAMPLES).find((name) => name === new URLSearchParams(location.search).get('sample'))

function showUploadsAgain({ names, inputs: kept = [] }: { names: string[]; inputs?: PreviewInput[] }): void {
  typed.value = kept[0]?.html ?? ''
  show(kept)
  if (kept.length > 0) return
  const reason = `This page showed ${new Intl.ListFormat('en').format(names)}. Uploads are not stored, so they do not survive a reload.`
  fillWith(byId('notice'), errorBox('Add the upload again', h('p', { class: 'note' }, reason)))
}

function showFromLocation(): void {
  const uploaded = uploadsInHistory()
  if (uploaded) {
    showUploadsAgain(uploaded)
    return
  }
  const sample = querySample()
  const links = new URLSearchParams(location.search).getAll('url').filter((link) => link.trim())
  const made = sample === undefined ? undefined : SAMPLES[sample]?.make()
  typed.value = made ? '' : links.join('\n')
  show(made ? [made] : links.map((link) => ({ link })), sample)
}

function showNew(all: PreviewInput[]): void {
  pushInputs(all.slice(0, MAX_LINKS))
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

function showFiles(files: File[]): void {
  if (files.length === 0) return
  typed.value = ''
  showNew(files.map((bytes) => ({ bytes })))
}

/** Stops a new link or page from being joined to the text that is in the field, which would corrupt both. */
function makeRoomFor(text: string): void {
  const { value, selectionStart, selectionEnd } = typed
  if (selectionStart !== selectionEnd || !isWholeInput(text)) return
  if (value === lastTyped) typed.value = ''
  // After a typed `/` or `=`, the link is meant as part of another one, such as a web archive's.
  else if (/[^\s/=]/.test(value.charAt(selectionStart - 1)))
    typed.setRangeText('\n', selectionStart, selectionEnd, 'end')
}

onSubmit('form', showTyped)
onSubmit('origin', () => {
  const link = address.value.trim() || undefined
  showNew(inputs.flatMap(({ bytes, html }) => (bytes ? { bytes, html, link } : [])))
})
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
// A phone's keyboard inserts the clipboard as if it were typed, with no paste event.
typed.addEventListener('beforeinput', ({ inputType, data }) => {
  if (inputType === 'insertText' && data && /^https?:\/\/./i.test(data)) makeRoomFor(data)
})
addEventListener('paste', ({ clipboardData, target }: ClipboardEvent) => {
  if (target instanceof HTMLInputElement) return
  const text = clipboardData?.getData('text')
  // Prefer text, because spreadsheets also put an image of the copied cells on the clipboard.
  if (!text) return showFiles(filesIn(clipboardData))
  if (target === typed) makeRoomFor(text)
  else typed.value = text
  setTimeout(showTyped)
})

byId('choose').addEventListener('click', () => file.click())
file.addEventListener('change', () => {
  showFiles([...(file.files ?? [])])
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
  const dropped = filesIn(event.dataTransfer)
  if (dropped.length > 0 && !/^https?:/.test(text ?? '')) return showFiles(dropped)
  if (!text) return
  typed.value = text
  showTyped()
})

const chips = Object.entries(SAMPLES).map(([name, { label }]) =>
  button({ class: 'chip', id: `sample-${name}` }, label, () => {
    pushQuery([['sample', name]])
    showFromLocation()
  }),
)
fillWith(byId('samples'), ...chips)
defineCard()
addEventListener('popstate', showFromLocation)
showFromLocation()
if (inputs.length === 0 && matchMedia('(pointer: fine)').matches) typed.focus()
