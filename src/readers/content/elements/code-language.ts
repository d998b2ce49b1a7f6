import { anyWord, pattern, words } from '../../../text/patterns.ts'
import { hashOf } from '../../html/scan/names.ts'
import { isHeading, isNamed, type TreeElement } from '../tree/nodes.ts'

const LANGUAGE_ATTRIBUTES = words(
  'data-language data-lang data-code-language data-tagsearch-lang data-enlighter-language language syntax',
).map(hashOf)
const LANG = hashOf('lang')
/** Matches the language classes of Prism, highlight.js, Sphinx, GitHub, SyntaxHighlighter, Pandoc, Crayon and Org. */
const LANGUAGE_CLASS =
  /(?:^|\s)(?:lang(?:uage)?[-:]|highlight-(?:source-|text-)?|mw-highlight-lang-|brush:\s*|sourceCode\s+|src-)([\w+#-]{1,30})/
const NO_LANGUAGE = /^(?:none|default|plain|plaintext|nohighlight|undefined|wrapper|wrap|container|auto|generic)$/
/** A bare class name or a label counts as a language only if it is listed here. */
const LANGUAGES =
  anyWord(String.raw`bash sh shell zsh console powershell c cpp c\+\+ csharp c# css scss dart diff dockerfile
  elixir go graphql haskell html http ini java javascript js jsx json kotlin lean lua makefile markdown nginx perl php
  python py r ruby rust scala sql swift toml typescript ts tsx xml yaml yml`)
const BARE_CLASS = pattern()`(?:^|\s)(${LANGUAGES})(?:\s|$)`
const CONTROLS = /copy(?: code| to clipboard)?|copied!?|edit|run|raw|download|view (?:raw|source)|(?:plain ?)?text|code/
const TOOLBAR = pattern('i')`^(${LANGUAGES})?(?: ?${CONTROLS})*$`
const MAX_TOOLBAR_LENGTH = 50
const MAX_WRAPPERS = 4

const isCode = isNamed('pre', 'code')

/** Returns the elements next to a block of code, or next to its wrappers, that hold only its label and its buttons. */
function toolbarsOf(block: TreeElement): TreeElement[] {
  const toolbars: TreeElement[] = []
  let around: TreeElement | undefined = block
  for (let steps = 0; around && steps < MAX_WRAPPERS; steps++, around = around.parent) {
    const beside = [around.siblingElement(-1), around.siblingElement(1)].filter((each) => each !== undefined)
    const own = beside.filter((each) => {
      const isAuthored =
        each.name === 'p' || each.name === 'summary' || each.name === 'dt' || isHeading(each) || isCode(each)
      return (
        !isAuthored &&
        TOOLBAR.test(each.shortText(MAX_TOOLBAR_LENGTH) ?? '-') &&
        !each.find(isNamed('pre', 'img', 'iframe'))
      )
    })
    toolbars.push(...own.filter((each) => each.text.trim()))
    if (own.length < beside.length) break
  }
  return toolbars
}

/** Drops the labels and "Copy" buttons around the blocks of code in these parts of a page. */
export function dropCodeLabels(parts: readonly TreeElement[], isCodeBlock: (element: TreeElement) => boolean): void {
  for (const part of parts)
    part.forEachShown((element) => {
      const isBlock = element.name === 'pre' || (element.name === 'table' && isCodeBlock(element))
      if (isBlock) for (const toolbar of toolbarsOf(element)) toolbar.isDropped = true
    })
}

function statedBy(element: TreeElement): string | undefined {
  const stated = element.firstAttribute(LANGUAGE_ATTRIBUTES) ?? LANGUAGE_CLASS.exec(element.classes)?.[1]
  return stated && /^[\w+#-]{1,30}$/.test(stated) ? stated : undefined
}

/** Finds the language of a block of code. `code` is the element inside it that holds the lines. */
export function languageOf(block: TreeElement, code: TreeElement): string {
  const wrappers = [block.parent, block.parent?.parent, block.parent?.parent?.parent]
  const inner = [
    code.find(({ name }) => name === 'code', 2),
    code,
    block,
    block.find((each) => statedBy(each) !== undefined, 4),
  ]
  const near = [...inner, ...wrappers].filter((each) => each !== undefined)
  const labels = [
    block.find((each) => each.isBlock && TOOLBAR.test(each.shortText(MAX_TOOLBAR_LENGTH) || '-')),
    ...toolbarsOf(block),
  ]
  const language =
    near.map(statedBy).find(Boolean) ??
    near.map((each) => BARE_CLASS.exec(`${each.classes} ${each.attribute(LANG) ?? ''}`)?.[1]).find(Boolean) ??
    labels.map((each) => TOOLBAR.exec(each?.shortText(MAX_TOOLBAR_LENGTH) ?? '')?.[1]).find(Boolean) ??
    ''
  return NO_LANGUAGE.test(language.toLowerCase()) ? '' : language.toLowerCase()
}
