import type { Preview } from '../../../src/model/preview.ts'
import { type Child, h } from '../../shared/dom.ts'
import type { Advice } from '../advice.ts'

const adviceRow = ({ isError, heading, remedy, tag }: Advice): HTMLElement =>
  h(
    'li',
    {},
    h('span', { class: isError ? 'level fault' : 'level' }, isError ? 'Fix' : 'Tip'),
    h('div', {}, h('h3', {}, heading), h('p', { class: 'note' }, remedy), tag && h('pre', {}, tag)),
  )

/** Shows what the page's publisher should change. */
export function fixesTab({ raw }: Preview, advice: Advice[]): Child[] {
  if (advice.length > 0) return [h('ul', { class: 'fixes' }, ...advice.map(adviceRow))]
  const [heading, text] = raw
    ? ['Nothing to fix', 'The title, the description and the image are all in order.']
    : ['No tags to check', 'This preview did not come from the HTML of a page.']
  return [h('div', { class: raw ? 'calm passed' : 'calm' }, h('h3', {}, heading), h('p', { class: 'note' }, text))]
}
