import { compile, type Options } from 'css-select'
import { DescryError, messageOf } from '../../model/errors.ts'
import type { ContentPlan } from '../../model/plan.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { hashOf } from '../html/scan/names.ts'
import { isElement, type TreeElement, type TreeNode } from './tree/nodes.ts'

type Adapter = NonNullable<Options<TreeNode, TreeElement>['adapter']>

const elementsIn = (nodes: TreeNode[]): TreeElement[] =>
  nodes.filter(isElement).flatMap((element) => [element, ...element.findAll(() => true)])

/** Lets css-select query the light tree, so that the page need not be parsed a second time. */
const adapter: Adapter = {
  isTag: isElement,
  getName: ({ name }) => name,
  getText: ({ text }) => text,
  getParent: ({ parent }) => parent ?? null,
  getChildren: (node) => (isElement(node) ? (node.nodes as TreeNode[]) : []),
  getSiblings: (node) => (isElement(node) && node.parent ? (node.parent.nodes as TreeNode[]) : [node]),
  getAttributeValue: (element, name) => element.attribute(hashOf(name)),
  hasAttrib: (element, name) => element.attribute(hashOf(name)) !== undefined,
  existsOne: (test, nodes) => nodes.some((node) => isElement(node) && (test(node) || node.find(test) !== undefined)),
  findOne: (test, nodes) => elementsIn(nodes).find(test) ?? null,
  findAll: (test, nodes) => elementsIn(nodes).filter(test),
  removeSubsets: (nodes) => nodes,
}

export const compileSelector = (selector: string): ((element: TreeElement) => boolean) =>
  compile(selector, { adapter, relativeSelector: false })

function compileOption(option: string, selector: string): (element: TreeElement) => boolean {
  try {
    // The tree starts at <body>, but a selector that is copied from a browser may start above it.
    return compileSelector(selector.replace(/(^|,)\s*html\s*[>\s]\s*/g, '$1'))
  } catch (cause) {
    const problem = /^\.?\//.test(selector) ? 'it looks like XPath' : messageOf(cause).slice(0, 200).trim()
    throw new DescryError('invalid_option', `The option "${option}" is not a CSS selector (${problem}).`, { cause })
  }
}

/** Throws if a selector is invalid. It needs no page, so the error comes before any request is made. */
export function checkSelectors({ selector, exclude }: ContentPlan): void {
  if (selector) compileOption('contentSelector', selector)
  if (exclude) compileOption('contentExclude', exclude)
}

/** Makes each match a block of its own, except that consecutive rows stay one table. */
function asBlocks(matches: TreeElement[]): TreeElement[] {
  const blocks: TreeElement[] = []
  for (const [at, match] of matches.entries()) {
    const isRow = ['tr', 'thead', 'tbody', 'tfoot'].includes(match.name)
    if (isRow && matches[at - 1]?.parent === match.parent && blocks.at(-1)?.name === 'table')
      blocks.at(-1)?.append(match)
    else blocks.push(match.wrap(isRow ? 'table' : 'div'))
  }
  return blocks
}

/** Removes the excluded elements and, if `selector` matches, everything outside its matches. Returns whether it did. */
export function applySelectors(root: TreeElement, { selector, exclude }: ContentPlan, warnings: Diagnostic[]): boolean {
  // Both selectors are matched before anything is removed, because removal changes what `:nth-child` and `+` match.
  const excluded = new Set<TreeNode>(exclude ? root.findAll(compileOption('contentExclude', exclude)) : [])
  const isWanted = selector ? compileOption('contentSelector', selector) : undefined
  const wanted = !isWanted ? [] : isWanted(root) ? [root] : root.findOutermost(isWanted)
  if (selector && wanted.length === 0) {
    const message = 'Nothing on the page matches "contentSelector", so the main content was found without it.'
    warnings.push({ code: 'invalid_value', leaves: 'complete', message })
  }
  for (const parent of new Set([...excluded].map((node) => (node as TreeElement).parent as TreeElement)))
    parent.nodes = parent.nodes.filter((node) => !excluded.has(node))
  if (wanted.length > 0 && wanted[0] !== root)
    root.nodes = asBlocks(wanted.filter((element) => !element.closest((around) => excluded.has(around))))
  return wanted.length > 0
}
