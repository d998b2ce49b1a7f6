import type { MainContent } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { cleanText } from '../../text/clean.ts'
import { isAppShell } from '../html/layout/app-shell.ts'
import { jsonLdThings } from '../html/metadata/schema.ts'
import type { Page } from '../html/page.ts'
import { chooseContent } from './choose/index.ts'
import { convertHtml } from './fragment.ts'
import { markdownOfText } from './markdown/escape.ts'
import type { MarkdownAndText } from './markdown/inline.ts'
import { renderMarkdown } from './markdown/writer.ts'
import { measureContent } from './measure.ts'
import { buildTree, MAX_NODES } from './tree/build.ts'

const NOTHING: MarkdownAndText = { text: '', markdown: '' }
/** With this much text, the markup is preferred to structured data, which lacks its images and links. */
const MIN_MARKUP_TEXT = 600
const MARKUP = /<(?:p|br|div|h[1-6]|ul|li)[\s/>]/i
const DESCRIBED = /^(?:Product|JobPosting|Event|Recipe|VideoObject)$/

function contentFromStructuredData(page: Page, isShell: boolean): MarkdownAndText {
  const bodies = jsonLdThings(page)
    .flatMap((thing) => [thing, ...thing.things('mainEntity')])
    .map(
      (thing) =>
        thing.text('articleBody') ??
        thing.text('text') ??
        (isShell && thing.is(DESCRIBED) ? thing.text('description') : ''),
    )
  const body = bodies.reduce<string>((longest, each = '') => (each.length > longest.length ? each : longest), '')
  if (MARKUP.test(body)) return convertHtml(body, page.base)
  const text = body
    .split(/\s*\n\s*/)
    .map(cleanText)
    .filter(Boolean)
    .join('\n\n')
  return { text, markdown: markdownOfText(text) }
}

function contentFromMarkup(html: Uint8Array, page: Page, warnings: Diagnostic[]): MarkdownAndText {
  const { root, isTruncated } = buildTree(html)
  if (isTruncated)
    warnings.push({
      code: 'limit',
      leaves: 'partial',
      message: `The page is too large, so the content comes from its first ${MAX_NODES} elements and text nodes.`,
    })
  chooseContent(root, page)
  return renderMarkdown(root, page.base)
}

export function extractContent(html: Uint8Array, page: Page, warnings: Diagnostic[]): MainContent | undefined {
  const shown = contentFromMarkup(html, page, warnings)
  const isShell = isAppShell(page, true) && !/[.!?。]$/m.test(shown.text.replace(/\.\.\.$/gm, ''))
  const stated = shown.text.length < MIN_MARKUP_TEXT ? contentFromStructuredData(page, isShell) : NOTHING
  const { text, markdown } = stated.text.length > shown.text.length * 1.5 ? stated : isShell ? NOTHING : shown
  return text ? measureContent(text, markdown) : undefined
}
