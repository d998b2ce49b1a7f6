import type { ContentHeading, Preview } from '../../model/preview.ts'
import { truncateText } from '../../text/clean.ts'
import type { Slice } from './slice.ts'

const MAX_HEADINGS = 60
const MAX_HEADING_LENGTH = 80

/** Leaves out the deepest levels until the list is short enough. If one level is too long, it keeps an even sample. */
function shorten(headings: ContentHeading[]): ContentHeading[] {
  if (headings.length <= MAX_HEADINGS) return headings
  const deepest = headings.reduce((most, { level }) => Math.max(most, level), 0)
  const upper = headings.filter(({ level }) => level < deepest)
  if (upper.length > MAX_HEADINGS / 10) return shorten(upper)
  const step = Math.ceil(headings.length / (MAX_HEADINGS - upper.length))
  return headings.filter(({ level }, at) => level < deepest || at % step === 0)
}

function outlineOf(headings: ContentHeading[]): string {
  const shown = shorten(headings)
  const count = shown.length < headings.length ? ` (${shown.length} of ${headings.length})` : ''
  const lines = shown.map(
    ({ level, text, offset }) => `${offset}: ${'#'.repeat(level)} ${truncateText(text, MAX_HEADING_LENGTH)}`,
  )
  return [`Headings${count}, each after the offset to pass as start_index:`, ...lines].join('\n')
}

export interface AgentViewOptions {
  /** The fragment of the link, with its `#`. */
  hash: string
  /** The headings to list before the slice. */
  headings: ContentHeading[]
  notes: string[]
}

/** Writes the result of the `fetch` tool. The last line follows the wording of MCP's reference server. */
export function toAgentText(
  { title, url, authors, published }: Preview,
  { text, offset, nextOffset, totalLength }: Slice,
  { hash, headings, notes }: AgentViewOptions,
): string {
  const fields = [
    ['Title', title],
    ['URL', url.includes('#') ? url : url + hash],
    ['Authors', authors.join(', ')],
    ['Published', published],
    ['Characters', text.length < totalLength && `${offset} to ${offset + text.length} of ${totalLength}`],
    ...notes.map((note) => ['Note', note]),
  ]
  const parts = [
    fields.flatMap(([name, value]) => (value ? `${name}: ${value}`.replace(/\s+/g, ' ') : [])).join('\n'),
    headings.length > 0 && outlineOf(headings),
    '---',
    text.replace(/\n\n$/, ''),
    nextOffset !== undefined &&
      `---\n\nContent truncated. Call the fetch tool with the same url and a start_index of ${nextOffset} to get more content.`,
  ]
  return parts.filter(Boolean).join('\n\n')
}
