import type { Diagnostic } from '../../model/warnings.ts'
import { cleanText } from '../../text/clean.ts'
import { chooseContent, keepAllShown } from './choose/index.ts'
import { convertHtml } from './fragment.ts'
import { markdownOfText } from './markdown/escape.ts'
import type { WrittenContent } from './markdown/output.ts'
import { measureContent } from './measure.ts'
import { renderMarkdown } from './render.ts'
import type { ContentResult, ContentTask } from './task.ts'
import { buildTree, MAX_NODES } from './tree/build.ts'

const NOTHING: WrittenContent = { text: '', markdown: '' }
/** With this much text, the markup is preferred to structured data, which lacks its images and links. */
const MIN_MARKUP_TEXT = 600
/** Each match of `contentSelector` is in a block of its own under the root. */
const MATCH_DEPTH = 2
const MARKUP = /<(?:p|br|div|h[1-6]|ul|li)[\s/>]/i

function contentFromStructuredData({ stated, base, plan }: ContentTask, isShell: boolean): WrittenContent {
  const body = isShell && stated.description.length > stated.body.length ? stated.description : stated.body
  if (MARKUP.test(body)) return convertHtml(body, base, plan)
  const text = body
    .split(/\s*\n\s*/)
    .map(cleanText)
    .filter(Boolean)
    .join('\n\n')
  return { text, markdown: markdownOfText(text) }
}

async function contentFromMarkup(
  task: ContentTask,
  warnings: Diagnostic[],
): Promise<WrittenContent & { isSelected: boolean }> {
  const { html, base, plan, traits, thread } = task
  const { root, isTruncated } = buildTree(html)
  if (isTruncated)
    warnings.push({
      code: 'limit',
      leaves: 'partial',
      message: `The page is too large, so the content comes from its first ${MAX_NODES} elements and text nodes.`,
    })
  const hasSelectors = plan.selector !== undefined || plan.exclude !== undefined
  const isSelected = hasSelectors && (await import('./selectors.ts')).applySelectors(root, plan, warnings)
  const known = thread && !isSelected ? (await import('./threads/by-site.ts')).findPostsBySite(root, thread) : []
  const chosen = isSelected ? keepAllShown(root, MATCH_DEPTH) : chooseContent(root, traits, known, plan.hasComments)
  return { ...renderMarkdown(chosen, base, plan), isSelected: isSelected || known.length > 0 }
}

/** Extracts a page's main content. The task and the result are both plain data. */
export async function extractContent(task: ContentTask): Promise<ContentResult> {
  const warnings: Diagnostic[] = []
  const { isSelected, ...shown } = await contentFromMarkup(task, warnings)
  const isShell = !isSelected && task.isAppShell && !/[.!?。]$/m.test(shown.text.replace(/\.\.\.$/gm, ''))
  const mayBeStated = !isSelected && shown.text.length < MIN_MARKUP_TEXT && (!task.plan.exclude || !shown.text)
  const stated = mayBeStated ? contentFromStructuredData(task, isShell) : NOTHING
  const written = stated.text.length > shown.text.length * 1.5 ? stated : isShell ? NOTHING : shown
  return { content: written.text || (isSelected && written.markdown) ? measureContent(written) : undefined, warnings }
}
