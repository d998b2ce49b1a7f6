import type { MainContent } from '../../../model/preview.ts'
import type { WriterOptions } from '../../content/markdown/writer.ts'
import { callInThread } from '../../threads.ts'
import type { FileJob } from '../facts.ts'
import { contentOfMarkdown } from './content.ts'

/** Up to this many characters take less time to read than a thread takes to start. */
const MAX_INLINE_LENGTH = 32 * 1024
/** The memory that the tokens and the tree take for a file that consists of tables. */
const BYTES_PER_CHARACTER = 200

export const contentOfMarkdownFile = ({
  text,
  url,
  options,
}: {
  text: string
  url: string
  options: WriterOptions
}): MainContent | undefined => contentOfMarkdown(text, new URL(url), options)

/** Reads a Markdown file's content, in a thread if it is long. If that fails, the start of the file is still kept. */
export async function readMarkdownContent({ facts, run, url }: FileJob, text: string): Promise<void> {
  const options = run.plan.content
  if (text.length <= MAX_INLINE_LENGTH) {
    facts.content = contentOfMarkdown(text, url, options)
    return
  }
  try {
    facts.content = await callInThread(
      run,
      'markdown-thread.js',
      contentOfMarkdownFile,
      { text, url: url.href, options },
      text.length * BYTES_PER_CHARACTER,
    )
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    facts.content = contentOfMarkdown(
      text.slice(0, Math.max(0, text.lastIndexOf('\n', MAX_INLINE_LENGTH))),
      url,
      options,
    )
    throw error
  }
}
