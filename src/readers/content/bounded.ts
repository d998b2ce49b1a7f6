import { hasCode } from '../../model/errors.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { countTags, LESS_THAN } from '../../net/count-tags.ts'
import { ownTurn } from '../../net/own-turn.ts'
import type { Run } from '../run.ts'
import { callInThread, isOutOfMemory } from '../threads.ts'
import { extractContent } from './page.ts'
import type { ContentResult, ContentTask } from './task.ts'

/** A page within both limits takes a few tens of milliseconds at most, which is less than a thread takes to start. */
const MAX_INLINE_TAGS = 8000
const MAX_INLINE_BYTES = 1024 * 1024
/** The fallback is shorter, because it runs when the process is short of time or memory. */
const FALLBACK_TAGS = 4000
const BYTES_PER_TAG = 1000
const BYTES_PER_BYTE = 10

/** Returns how much of a page may be extracted on the event loop. If that is not all of it, it ends before a tag. */
function inlineLength(html: Uint8Array, maxTags: number): number {
  let end = 0
  for (let tags = 0; tags < maxTags; tags++) {
    const next = html.indexOf(LESS_THAN, end + 1)
    if (next < 0 && html.length <= MAX_INLINE_BYTES) return html.length
    if (next < 0 || next > MAX_INLINE_BYTES) break
    end = next
  }
  return end
}

/** The tree and its analysis grow with the tags, and the text and the Markdown with the bytes. */
const expectedMemory = (html: Uint8Array): number => countTags(html) * BYTES_PER_TAG + html.length * BYTES_PER_BYTE

function cutWarning(cause: unknown, length: number): Diagnostic {
  const start = `The content is from the first ${length} bytes of the page`
  if (isOutOfMemory(cause))
    return { code: 'limit', leaves: 'partial', message: `${start}: the whole takes too much memory.` }
  if (!hasCode(cause, 'timeout')) throw cause
  const message = `${start}: the time ran out. Raise timeout to read more.`
  return { code: 'timeout', leaves: 'partial', cause, message }
}

/**
 * Extracts a page's main content without holding up the event loop. A large page goes to a thread. If that runs out of
 * time or memory, the content comes from the start of the page.
 */
export async function extractWithinLimits(task: ContentTask, run: Run): Promise<ContentResult> {
  let { length } = task.html
  const cuts: Diagnostic[] = []
  if (inlineLength(task.html, MAX_INLINE_TAGS) < length) {
    try {
      return await callInThread(run, 'content-thread.js', extractContent, task, expectedMemory(task.html))
    } catch (error) {
      run.settings.signal?.throwIfAborted()
      length = inlineLength(task.html, FALLBACK_TAGS)
      cuts.push(cutWarning(error, length))
    }
  }
  if (run.permit) await ownTurn()
  const { content, warnings } = await extractContent({ ...task, html: task.html.subarray(0, length) })
  return { content, warnings: [...cuts, ...warnings] }
}
