import type { Preview } from '../../../src/model/preview.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, h } from '../../shared/dom.ts'

/** Splits a line of formatted JSON into its indent, key, value and trailing comma. */
const LINE = /^( *)("[^"]*": )?(.*?)(,?)$/s

function highlightLine(line: string): HTMLElement {
  const [, indent = '', key, value = '', comma] = LINE.exec(line) ?? []
  const kind = value.startsWith('"') ? 'string' : /^[\w-]/.test(value) ? 'number' : 'mark'
  const name = key && h('span', { class: 'name' }, key)
  const row = h('span', { class: 'line' }, indent, name, h('span', { class: kind }, value), `${comma}\n`)
  // A hanging indent keeps the wrapped lines of a long value indented.
  row.style.setProperty('--hang', `${indent.length + 2}ch`)
  return row
}

/** Shows the JSON that the API returns by default, without the extra fields that this page requests. */
export function jsonTab({ raw: _raw, body: _body, sources: _sources, ...preview }: Preview): Child[] {
  const json = JSON.stringify(preview, null, 2)
  const text = h('pre', {}, ...json.split('\n').map(highlightLine))
  return [h('div', { class: 'json' }, copyButton(json, 'the JSON'), text)]
}
