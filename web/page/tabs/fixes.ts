import type { Preview } from '../../../src/model/preview.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, h } from '../../shared/dom.ts'
import type { Advice } from '../advice/advice.ts'
import type { ResultItem } from '../item.ts'

const adviceRow = ({ isError, heading, remedy, tag }: Advice): HTMLElement =>
  h(
    'li',
    {},
    h('span', { class: isError ? 'level fault' : 'level' }, isError ? 'Fix' : 'Tip'),
    h(
      'div',
      {},
      h('h3', {}, heading),
      h('p', { class: 'note' }, remedy),
      tag && h('div', { class: 'suggestion' }, h('pre', {}, tag), copyButton(tag, `the fix for “${heading}”`)),
    ),
  )

/** Shows what the page's publisher should change. */
export function fixesTab({ raw }: Preview, { advice, isMeasuring }: ResultItem): Child[] {
  if (advice.length > 0) return [h('ul', { class: 'fixes' }, ...advice.map(adviceRow))]
  if (raw && isMeasuring) return [h('p', { class: 'calm note' }, 'Checking the image…')]
  const [heading, text] = raw
    ? ['Nothing to fix', 'The title, the description and the image are all in order.']
    : ['No tags to check', 'This preview did not come from the HTML of a page.']
  return [h('div', { class: raw ? 'calm passed' : 'calm' }, h('h3', {}, heading), h('p', { class: 'note' }, text))]
}
