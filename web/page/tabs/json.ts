import type { Preview } from '../../../src/model/preview.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, h } from '../../shared/dom.ts'

/** A line of indented JSON: its indent, its key, and its value. */
const LINE = /^( *)("[^"]*": )?(.*?)(,?)$/s

function highlightLine(line: string): HTMLElement {
  const [, indent = '', key, value = '', comma] = LINE.exec(line) ?? []
  const kind = value.startsWith('"') ? 'string' : /^[\w-]/.test(value) ? 'number' : 'mark'
  const name = key && h('span', { class: 'name' }, key)
  const row = h('span', { class: 'line' }, indent, name, h('span', { class: kind }, value), `${comma}\n`)
  // A long value wraps under itself.
  row.style.setProperty('--hang', `${indent.length + 2}ch`)
  return row
}

/** As the API gives it by default, without the parts that this page asks for to explain it. */
export function jsonTab({ raw: _raw, sources: _sources, ...preview }: Preview): Child[] {
  const json = JSON.stringify(preview, null, 2)
  const text = h('pre', {}, ...json.split('\n').map(highlightLine))
  return [h('div', { class: 'json' }, copyButton(json, 'the JSON'), text)]
}
