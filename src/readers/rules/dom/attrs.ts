import type { CheerioAPI } from 'cheerio'
import type { AnyNode, Document, Element } from 'domhandler'
import { serialize, serializeOuter } from 'parse5'
import { adapter as treeAdapter } from 'parse5-htmlparser2-tree-adapter'
import { collapseWhitespace } from '../../../text/clean.ts'
import { kindNamed } from '../../html/scan/elements.ts'

/** A matched element, or the whole page. */
export type SelectorScope = Element | Document

export interface Dom {
  $: CheerioAPI
  /** The base for relative URLs. */
  base: string
}

const HIDDEN_ELEMENTS = new Set(['head', 'script', 'style', 'noscript', 'template', 'iframe'])

function visibleText(node: AnyNode): string {
  if (treeAdapter.isTextNode(node)) return node.data
  if (!treeAdapter.isElementNode(node) || HIDDEN_ELEMENTS.has(node.name)) return ''
  const text = node.children.map(visibleText).join('')
  return kindNamed(node.name)?.isBlock ? ` ${text} ` : text
}

const outerHtml = (scope: SelectorScope): string =>
  treeAdapter.isElementNode(scope) ? serializeOuter(scope, { treeAdapter }) : serialize(scope, { treeAdapter })

function controlValue(element: Element, { $ }: Dom): string | undefined {
  if (element.name !== 'select') return $(element).val()?.toString()
  // As in a browser, an option's text is used only if it has no `value`.
  const chosen = $(element).find('option:selected').toArray()
  return chosen.map((option) => option.attribs.value ?? collapseWhitespace($(option).text())).join(', ')
}

/** Reads a rule's `attr` from a match. Returns `undefined` for a missing attribute, and `''` for one with no value. */
export async function readAttr(scope: SelectorScope, attr: string, dom: Dom): Promise<string | undefined> {
  const element = treeAdapter.isElementNode(scope) ? scope : scope.children.find(treeAdapter.isElementNode)
  if (!element) return undefined
  switch (attr) {
    case 'html':
      return serialize(scope, { treeAdapter })
    case 'outerHTML':
      return outerHtml(scope)
    case 'text':
      return collapseWhitespace(scope.children.map(visibleText).join(''))
    case 'markdown':
      return (await import('../../content/fragment.ts')).convertHtml(outerHtml(scope), dom.base).markdown
    case 'val':
      return controlValue(element, dom)
    case 'tagName':
    case 'nodeName':
      return element.name.toUpperCase()
    default:
      // The exact name is tried first, because SVG attributes such as `viewBox` keep their capitals.
      return element.attribs[attr] ?? element.attribs[attr.toLowerCase()]
  }
}
