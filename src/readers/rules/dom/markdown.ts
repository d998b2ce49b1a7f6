import domino from '@mixmark-io/domino'
import Turndown from 'turndown'
import { foldSpace } from '../../../text/clean.ts'
import { publicHref, webUrl } from '../../../text/links/tidy.ts'
import { type MarkupElement, tableRules } from './markdown-tables.ts'

const DROPPED = /^(?:script|style|noscript|template|title|svg|iframe|object|canvas|select|textarea)$/i
const IMAGE_ADDRESSES = ['data-src', 'data-lazy-src', 'data-original', 'src']
/** A parser drops these tags outside a table. */
const TABLE_PART = /^<(?:thead|tbody|tfoot|tr)[\s>]/

type Convert = (content: string, element: MarkupElement) => string

const plain = new Turndown()

/** Turndown leaves `<` and `&` alone, which would let a page's text become markup. */
const escaped = (text: string): string =>
  plain
    .escape(text)
    .replace(/[<~]|&(?=#?\w+;)/g, (sign, at: number, whole: string) =>
      at === 1 && whole.startsWith('\\~') ? sign : `\\${sign}`,
    )
    .replace(/^(\d+)\) /, '$1\\) ')

function destination(written: string | null, base: string): string | undefined {
  const url = webUrl(written?.trim(), base)
  const href = url ? publicHref(url) : /^(?:mailto|tel):[^\s<>]+$/i.exec(written?.trim() ?? '')?.[0]
  return href?.replace(/[()\\]/g, '\\$&')
}

function link(content: string, element: MarkupElement, base: string): string {
  const href = destination(element.getAttribute('href'), base)
  if (!href || !content.trim()) return content
  // A link cannot span blocks, so one around a heading and a paragraph becomes a link in each.
  if (!content.includes('\n\n')) return `[${content}](${href})`
  return content.replace(/^(#{1,6} )?([^\s\-|>`\d].*)$/gm, (line, mark = '', text: string) =>
    content.includes('```') ? line : `${mark}[${text.trim()}](${href})`,
  )
}

function image(element: MarkupElement, base: string): string {
  const written = [
    ...IMAGE_ADDRESSES.map((name) => element.getAttribute(name)),
    /\S+/.exec(element.getAttribute('srcset') ?? '')?.[0],
  ]
  const src = written.map((each) => destination(each?.replace(/,$/, '') ?? null, base)).find(Boolean)
  return src ? `![${escaped(foldSpace(element.getAttribute('alt') ?? ''))}](${src})` : ''
}

const codeIn = (node: MarkupElement): string =>
  node.nodeName === 'BR'
    ? '\n'
    : node.nodeName === '#text'
      ? node.textContent
      : DROPPED.test(node.nodeName)
        ? ''
        : Array.from(node.childNodes, codeIn).join('')

function codeBlock(_content: string, element: MarkupElement): string {
  const code = codeIn(element).trimEnd()
  const classes = [element, element.querySelector('code')].map((each) => each?.getAttribute('class')).join(' ')
  const language = /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1] ?? ''
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `\n\n${fence}${language}\n${code}\n${fence}\n\n`
}

function heading(content: string, { nodeName }: MarkupElement): string {
  const text = foldSpace(content)
  return text && `\n\n${'#'.repeat(Number(nodeName[1]))} ${text}\n\n`
}

/** Unlike Turndown's own, it leaves out an item that held only an icon. */
function listItems(): Convert {
  const numbers = new Map<MarkupElement, number>()
  return (content, { parentNode: list, previousSibling }) => {
    const number = numbers.get(list) ?? (Math.abs(Number.parseInt(list.getAttribute('start') ?? '', 10)) || 1)
    numbers.set(list, number + 1)
    const mark = list.nodeName === 'OL' ? `${number}. ` : '- '
    const text = content.trim().replace(/\n(?!\n)/g, `\n${' '.repeat(mark.length)}`)
    return text && `${previousSibling ? '\n' : ''}${mark}${text}\n`
  }
}

/** GitHub-flavoured Markdown, with every address absolute and no HTML left in it. */
export function markdownOf(html: string, base: string): string {
  const turndown = new Turndown({ emDelimiter: '*', hr: '---' })
  turndown.escape = escaped
  const conversions: [RegExp, Convert][] = [
    [DROPPED, () => ''],
    [/^A$/, (content, element) => link(content, element, base)],
    [/^IMG$/, (_content, element) => image(element, base)],
    [/^LI$/, listItems()],
    [/^PRE$/, codeBlock],
    [/^H[1-6]$/, heading],
    [/^(?:DEL|S|STRIKE)$/, (content) => content.trim() && `~~${content}~~`],
    ...tableRules(),
  ]
  for (const [names, replacement] of conversions) {
    turndown.addRule(names.source, { filter: ({ nodeName }) => names.test(nodeName), replacement })
  }
  // Given text, turndown's build for browsers and edge runtimes would need a DOMParser.
  const convert = (markup: string): string => turndown.turndown(domino.createDocument(`<body>${markup}`).body)
  const markdown = convert(TABLE_PART.test(html) ? `<table>${html}</table>` : html)
  // Some forums put all that they have in <noscript>.
  return markdown || convert(html.replace(/<\/?noscript\b[^<>]*>/g, ''))
}
