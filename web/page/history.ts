import { withoutCredentials } from '../../src/text/links/credentials.ts'
import { readableQuery } from '../shared/curl.ts'
import { BASE } from './api.ts'
import type { PreviewInput } from './input.ts'

/** The state of a history entry that showed uploads. The uploads themselves stay in memory, and end with the page. */
interface UploadState {
  id: number
  names: string[]
}

const uploads = new Map<number, PreviewInput[]>()

/** The page's URL holds only the links or the sample's name. It never holds surrounding text, passwords or uploads. */
export function pushQuery(query: string[][]): void {
  const search = readableQuery(query)
  const next = search ? `${BASE}?${search}` : BASE
  if (next !== location.href || history.state) history.pushState(null, '', next)
}

export function pushInputs(inputs: PreviewInput[]): void {
  const names = inputs.flatMap(({ bytes, html }) => (html ? 'the pasted HTML' : bytes ? `“${bytes.name}”` : []))
  if (names.length === 0) {
    pushQuery(inputs.map(({ link = '' }) => ['url', withoutCredentials(link)]))
    return
  }
  // The time is a safe id, where a counter would start again after a reload and match an older entry.
  const state: UploadState = { id: Date.now(), names }
  uploads.set(state.id, inputs)
  history.pushState(state, '', BASE)
}

/** Returns what the current history entry uploaded, if anything. After a reload, only the names are left. */
export function uploadsInHistory(): { names: string[]; inputs?: PreviewInput[] } | undefined {
  const state: UploadState | null = history.state
  return state ? { names: state.names, inputs: uploads.get(state.id) } : undefined
}
