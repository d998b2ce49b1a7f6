import type { ContentHeading, MainContent, Preview } from '../../model/preview.ts'
import { convertHtml } from '../../readers/content/fragment.ts'
import type { Fragment } from '../../readers/html/fragment.ts'
import { comparisonKey } from '../../text/clean.ts'

/** A line of Markdown, reduced to the letters and digits that a reader sees. */
interface Line {
  key: string
  offset: number
  isHeading: boolean
}

/** This much HTML from the target on is converted, to learn what the target says. */
const EXCERPT_LENGTH = 16 * 1024
/** The lines that follow a heading tell it apart from other headings with the same text. */
const COMPARED_LINES = 4
/** A shorter text could be part of an unrelated line by chance. */
const MIN_PARTIAL_MATCH = 20
const MAX_HEADING_MARKUP = 1000
/** These are link destinations, footnote markers, list numbers and the lines that open code. */
const NOT_TEXT = /\]\([^\s)]{0,2000}\)|\[\^\w{1,20}\]|^[ >]*(?:\d+\. |```.*)/g

const HEADING = /^[ >\d.-]*#{1,6} /

const linesOf = (markdown: string): Line[] =>
  Array.from(markdown.matchAll(/.+/g), ({ 0: line, index }) => ({
    key: comparisonKey(line.replace(NOT_TEXT, '')),
    offset: index,
    isHeading: HEADING.test(line),
  })).filter(({ key }) => key)

/** Returns the HTML from the element with this `id` or `name`. If that is inside a heading, it starts at the heading. */
function excerptAt(html: string, name: string): string | undefined {
  const literal = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  const value = `\\s*=\\s*(?:"${literal}"|'${literal}'|${literal}(?=[\\s>]))`
  const found =
    new RegExp(`\\s(?:id|ID)${value}`).exec(html) ??
    new RegExp(`<[aA](?:\\s[^<>]{0,500})?\\s(?:name|NAME)${value}`).exec(html)
  if (!found) return undefined
  const tagStart = html.lastIndexOf('<', found.index)
  const before = html.slice(Math.max(0, tagStart - MAX_HEADING_MARKUP), tagStart)
  const headingTag = [...before.matchAll(/<(\/?)h[1-6][\s>]/gi)].at(-1)
  const start = headingTag && !headingTag[1] ? tagStart - before.length + headingTag.index : tagStart
  return html.slice(start, start + EXCERPT_LENGTH)
}

/** Finds the line at which the Markdown has the same text as the excerpt. */
function findExcerpt(lines: Line[], excerpt: string, { url, title }: Preview): number | undefined {
  // On the page, a heading may be followed by a control such as "[edit]", which the content leaves out.
  const matches = (line: Line | undefined, { key }: Line): boolean =>
    line !== undefined &&
    (line.key === key ||
      (key.length >= MIN_PARTIAL_MATCH && line.key.includes(key)) ||
      (line.isHeading && key.startsWith(line.key)))
  const [first, ...following] = linesOf(convertHtml(excerpt, url).markdown).slice(0, COMPARED_LINES)
  let best: { offset: number; score: number } | undefined
  for (const [at, line] of lines.entries()) {
    if (!first || !matches(line, first)) continue
    const next = lines.slice(at + 1, at + COMPARED_LINES)
    // The nearest lines count most, because those further on may belong to the next section.
    const score = following.reduce(
      (sum, wanted) => sum * 2 + Number(next.some((each) => matches(each, wanted))),
      Number(line.key === first.key) + Number(line.isHeading === first.isHeading),
    )
    if (!best || score > best.score) best = { offset: line.offset, score }
  }
  // The content leaves out the title, which is at the top.
  return best?.offset ?? (first?.key === comparisonKey(title) ? 0 : undefined)
}

/** Finds a heading by its slug. As on GitHub, `usage-1` is the second heading that says "Usage". */
function findHeading(headings: ContentHeading[], name: string): number | undefined {
  const named = (slug: string): ContentHeading[] => {
    const key = comparisonKey(slug)
    return key ? headings.filter(({ text }) => comparisonKey(text) === key) : []
  }
  const [, slug = '', repeat] = /^(.+)-(\d+)$/.exec(name) ?? []
  return (named(name)[0] ?? named(slug)[Number(repeat)])?.offset
}

/** Returns the offset in the Markdown of what a link's fragment points at, or undefined if the content lacks it. */
export function findFragment(
  { names, quote }: Fragment,
  { markdown, headings }: MainContent,
  preview: Preview,
): number | undefined {
  const lines = linesOf(markdown)
  const quoted = comparisonKey(quote ?? '')
  const passage = quoted ? lines.find(({ key }) => key.includes(quoted)) : undefined
  if (passage) return passage.offset
  const excerpt = [...new Set(names)].map((name) => excerptAt(preview.body ?? '', name)).find(Boolean)
  return (excerpt ? findExcerpt(lines, excerpt, preview) : undefined) ?? findHeading(headings, names[0] ?? '')
}
