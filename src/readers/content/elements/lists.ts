import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isElement, isNamed, type TreeElement, type TreeNode } from '../tree/nodes.ts'

const [START, CHECKED] = [hashOf('start'), hashOf('checked')]
const MAX_NUMBER = 1e8

export const isList = isNamed('ul', 'ol', 'menu')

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
  let number = numberIn(list, START) ?? 1
  for (const group of groupByItem(list)) {
    const write = (): void => writer.block(group, style)
    number = (group.item && numberIn(group.item, Attribute.value)) ?? number
    if (!group.item) write()
    else if (writer.output.inItem(list, list.name === 'ol' ? `${number}. ` : '- ', write)) number++
  }
}

/** Writes an item that is not directly inside a list. */
export const writeItem: ElementWriter = (item, style, writer) => {
  writer.endParagraph()
  writer.output.inItem(item.closest(isList, 3) ?? item.parent ?? item, '- ', () => writer.block(item, style))
}

/** Writes the checkbox at the start of a task-list item. */
export const writeTick: ElementWriter = (input, _style, writer) => {
  const isFirst = writer.output.isInItem && writer.paragraph.isAtLineStart && !writer.isOneLine
  if (!isFirst || input.attribute(Attribute.type) !== 'checkbox') return
  const tick = input.attribute(CHECKED) === undefined ? '[ ]' : '[x]'
  writer.paragraph.addMarkdown({ markdown: tick, text: tick })
  writer.paragraph.addText(' ', {})
}
