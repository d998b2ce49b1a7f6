import type { FieldName, Preview, Sources } from '../../../src/model/preview.ts'
import { type Child, h } from '../../shared/dom.ts'
import { messageForPage } from '../messages.ts'

type RejectedCandidate = NonNullable<Sources[FieldName]>['lost'][number]

/** The fields that appear on a card are listed first. */
const FIRST: string[] = ['title', 'description', 'image', 'siteName', 'authors', 'published', 'product', 'embed']
const MAX_LENGTH = 300

const REASONS: Record<string, string> = { agrees: 'says the same', outranked: 'ranks lower' }

/** Labels for the kinds of source, matched by the start of the source's name. */
const ORIGINS: [RegExp, string][] = [
  [/^(?:og|article|product|music|video|book|profile):/, 'Open Graph'],
  [/^twitter:/, 'Twitter card'],
  [/^(?:json-ld|microdata):/, 'Structured data'],
  [/^(?:meta:|link:|html:|title$)/, 'HTML tag'],
  [/^platform:/, 'Platform table'],
  [/^oembed/, 'oEmbed provider'],
  [/^(?:heading|paragraph|img)$/, 'Page content'],
  [/^(?:url|host)$/, 'The address'],
]

function valueText(value: unknown): string {
  if (Array.isArray(value)) return value.map(valueText).join(', ')
  if (typeof value !== 'object' || value === null) return String(value)
  const { url, src, html, width, height } = value as Record<string, unknown>
  const address = url ?? src ?? html
  if (address === undefined) return Object.values(value).map(valueText).join(' · ')
  return `${String(address).replace(/^(data:[^;,]*).*/s, '$1 (embedded)')}${width && height ? ` (${width} × ${height})` : ''}`
}

function renderValue(value: unknown): HTMLElement {
  const text = valueText(value)
  return h('bdi', { class: 'value' }, text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text)
}

const rejectedRow = ({ source, value, reason }: RejectedCandidate): HTMLElement =>
  h(
    'li',
    {},
    h('code', { class: 'source' }, source),
    reason !== 'agrees' && renderValue(value),
    h('span', { class: 'reason' }, REASONS[reason] ?? `lost: ${reason}`),
  )

function fieldRow(name: FieldName, preview: Preview): HTMLElement {
  const { source, lost = [] } = preview.sources?.[name] ?? {}
  const winner = source ? h('code', { class: 'source won' }, source) : h('span', { class: 'note' }, 'Nothing usable')
  const origin = h('span', { class: 'origin-kind' }, ORIGINS.find(([start]) => start.test(source ?? ''))?.[1])
  const count = h('span', { class: 'count' }, `${lost.length} other${lost.length > 1 ? 's' : ''}`)
  const why =
    lost.length === 0
      ? h('div', {}, winner, origin)
      : h(
          'details',
          name === 'title' ? { open: '' } : {},
          h('summary', {}, winner, origin, count),
          h('ul', {}, ...lost.map(rejectedRow)),
        )
  return h('div', {}, h('dt', {}, name), h('dd', {}, source && renderValue(preview[name]), why))
}

/** Shows each field's value, its source, and the candidates that were rejected. */
export function fieldsTab(preview: Preview): Child[] {
  const all = Object.keys(preview.sources ?? {})
  const names = [...new Set([...FIRST.filter((name) => all.includes(name)), ...all])] as FieldName[]
  return [
    ...preview.warnings.map(({ message }) => h('p', { class: 'warning' }, messageForPage(message))),
    h('dl', { class: 'fields' }, ...names.map((name) => fieldRow(name, preview))),
  ]
}
