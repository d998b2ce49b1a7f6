import { commonAncestor, type Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const MIN_INGREDIENTS = 3
const MAX_LINE = 200
const MAX_LIST_LENGTH = 3000

/**
 * Keeps a recipe's ingredients. They are short lines, often with links and checkboxes, so they look like a menu or a form.
 * The page's structured data says which lines they are.
 */
export function keepIngredients(selection: Selection): void {
  const { page, kept } = selection
  const { ingredients } = page.traits
  if (ingredients.length < MIN_INGREDIENTS) return
  const linesByPath = new Map<number, Passage[]>()
  for (const passage of page.passages) {
    if (passage.length > MAX_LINE || selection.isExcluded(passage.box)) continue
    const text = passage.text.toLowerCase()
    // A step names ingredients too, but they are a small part of it.
    if (!ingredients.some((name) => name.length * 3 > text.length && text.includes(name))) continue
    linesByPath.get(passage.block.path)?.push(passage) ?? linesByPath.set(passage.block.path, [passage])
  }
  const lists = [...linesByPath.values()].filter(
    ({ length }) => length >= Math.max(MIN_INGREDIENTS, ingredients.length / 2),
  )
  const [lines] = lists
  if (!lines || lists.some((list) => list.every(({ index }) => kept[index]))) return
  const list = lines.map(({ block }) => block).reduce(commonAncestor)
  if (list.length > MAX_LIST_LENGTH) return
  selection.keep(list)
  if (page.passages[list.from - 1]?.level) selection.keep({ from: list.from - 1, to: list.from })
}
