import MarkdownIt from 'markdown-it'
import { cleanText } from '../../../text/clean.ts'
import { type Facts, fillMissing } from '../facts.ts'

/** The title and the first paragraph are normally well within this length. */
const MAX_PARSED_LENGTH = 16 * 1024
export const FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n([\s\S]*?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/
const ENTRY = /^([\w-]+)[ \t]*[:=](.*)((?:\n(?:[ \t]|- ).*)*)/gm

const markdown = new MarkdownIt({ html: true })

const unquote = (text: string): string =>
  text
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2')
    .replace(/\\"/g, '"')

/** Parses only the top-level strings and lists of YAML or TOML, which is all that a preview needs. */
function parseFrontMatter(matter: string): Map<string, string[]> {
  const entries = new Map<string, string[]>()
  for (const [, key = '', rest = '', below = ''] of matter.matchAll(ENTRY)) {
    const value = rest.trim()
    const lines = below.split('\n').flatMap((line) => line.trim() || [])
    const items = value.startsWith('[')
      ? `${value}${below}`.replace(/[[\]]/g, '').split(',')
      : value
        ? [[value.replace(/^[>|][+-]?$/, ''), ...lines].join(' ')]
        : lines.flatMap((line) => /^(?:- +)?name:(.*)/.exec(line)?.[1] ?? /^- (?!\w+: )(.*)/.exec(line)?.[1] ?? [])
    entries.set(key.toLowerCase(), items.map(unquote))
  }
  return entries
}

function frontMatterFacts(matter: string): Facts {
  const entries = parseFrontMatter(matter)
  const list = (...keys: string[]): string[] | undefined => keys.map((key) => entries.get(key)).find(Boolean)
  return {
    title: list('title')?.[0],
    description: list('description', 'summary')?.[0],
    authors: list('authors', 'author'),
    published: list('date')?.[0],
    modified: list('lastmod', 'updated')?.[0],
    keywords: list('keywords', 'tags'),
    lang: list('lang', 'language')?.[0],
    imageUrl: list('image')?.[0],
  }
}

export function parseMarkdownFacts(text: string): Facts {
  const [whole = '', , matter = ''] = FRONT_MATTER.exec(text) ?? []
  const facts: Facts = {}
  fillMissing(facts, frontMatterFacts(matter))
  const tokens = markdown.parse(text.slice(whole.length, whole.length + MAX_PARSED_LENGTH), {})
  for (const [index, { type, children, content }] of tokens.entries()) {
    const opener = tokens[index - 1]
    if (type === 'html_block')
      fillMissing(facts, { title: cleanText(/<h1[\s>].{0,2000}?<\/h1>/is.exec(content)?.[0] ?? '') })
    if (type !== 'inline' || !opener) continue
    // Images are left out, so that a row of badges does not count as a paragraph.
    const words = (children ?? [])
      .map((child) =>
        /^(?:text|code_inline)$/.test(child.type) ? child.content : /break$/.test(child.type) ? ' ' : '',
      )
      .join('')
    const isTitle = opener.tag === 'h1' || (opener.type === 'heading_open' && index === 1)
    if (isTitle) fillMissing(facts, { title: words })
    else if (opener.tag === 'p' && !opener.hidden && /\p{L}/u.test(words)) fillMissing(facts, { description: words })
  }
  return facts
}
