import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isElement, isNamed, type TreeElement, type TreeNode } from '../tree/nodes.ts'

const [START, REVERSED, CHECKED] = [hashOf('start'), hashOf('reversed'), hashOf('checked')]
const STATED_TICK = ['data-checked', 'aria-checked'].map(hashOf)
const MAX_NUMBER = 1e8

export const isList = isNamed('ul', 'ol', 'menu')

const tickFor = (isChecked: boolean): string => (isChecked ? '[x]' : '[ ]')

function numberIn(element: TreeElement, name: number): number | undefined {
  const number = Number.parseInt(element.attribute(name) ?? '', 10)
  return number >= 0 ? Math.min(number, MAX_NUMBER) : undefined
}

/** Groups a list's nodes by item. A list directly inside a list belongs to the item before it, as browsers show it. */
function groupByItem(list: TreeElement): { item?: TreeElement; nodes: TreeNode[] }[] {
  const groups: ReturnType<typeof groupByItem> = []
  for (const node of list.nodes) {
    if (node.isDropped) continue
    const last = groups.at(-1)
    if (isElement(node) && node.name === 'li') groups.push({ item: node, nodes: node.isBlank ? [] : [...node.nodes] })
    else if (last && (!last.item || (isElement(node) ? isList(node) : !node.text.trim()))) last.nodes.push(node)
    else groups.push({ nodes: [node] })
  }
  return groups
}

export const writeList: ElementWriter = (list, style, writer) => {
  writer.endParagraph()
  const groups = groupByItem(list)
  const step = list.attribute(REVERSED) === undefined ? 1 : -1
  let number = numberIn(list, START) ?? (step > 0 ? 1 : groups.filter(({ item }) => item).length)
  for (const group of groups) {
    const write = (): void => {
      // Rich-text editors state a task's tick on its item, and may draw the box with CSS.
      const stated = group.item?.firstAttribute(STATED_TICK)
      if (stated && !group.item?.find(isNamed('input'), 3)) writer.paragraph.prefix = tickFor(stated === 'true')
      writer.children(group, style)
      writer.endParagraph()
      writer.paragraph.prefix = undefined
    }
    number = (group.item && numberIn(group.item, Attribute.value)) ?? number
    if (!group.item) write()
    else if (writer.output.inItem(list, list.name === 'ol' ? `${number}. ` : '- ', write))
      number = Math.max(0, number + step)
  }
}

/** Writes an item that is not directly inside a list. */
export const writeItem: ElementWriter = (item, style, writer) => {
  writer.endParagraph()
  writer.output.inItem(item.closest(isList, 3) ?? item.parent ?? item, '- ', () => writer.block(item, style))
  writer.paragraph.prefix = undefined
}

/** Writes an item in a cell, which has only one line. Without a bullet, the items would read as one phrase. */
export const writeItemInLine: ElementWriter = (item, style, writer) => {
  if (!item.isBlank && item.siblingElement(-1)?.name === 'li') writer.paragraph.addText(' • ', {})
  writer.block(item, style)
}

/** Writes the checkbox at the start of a task-list item. */
export const writeTick: ElementWriter = (input, _style, writer) => {
  const isFirst = writer.output.isInItem && writer.paragraph.isAtLineStart && !writer.isOneLine
  if (!isFirst || input.attribute(Attribute.type) !== 'checkbox') return
  writer.paragraph.prefix = tickFor(input.attribute(CHECKED) !== undefined)
}
