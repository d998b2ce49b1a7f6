import type { MainContent } from '../../../model/preview.ts'
import type { WriterOptions } from '../../content/markdown/writer.ts'
import { measureContent } from '../../content/measure.ts'
import { callInThread } from '../../threads.ts'
import type { FileJob } from '../facts.ts'
import { codeBlock } from './blocks.ts'
import { contentOfMarkdown, contentOfText } from './content.ts'
import { indentJson } from './json.ts'

/** Up to this many characters take less time to read than a thread takes to start. */
const MAX_INLINE_LENGTH = 32 * 1024
/** The formats that are costly to convert, with the memory that each character takes at worst. */
const BYTES_PER_CHARACTER = new Map([
  ['md', 200],
  ['csv', 60],
  ['json', 40],
])

interface TextFile {
  text: string
  /** The usual extension of the text's format. */
  format: string
  isWhole: boolean
}

type TextTask = TextFile & { url: string; options: WriterOptions }

export async function convertText({ text, format, isWhole, url, options }: TextTask): Promise<MainContent | undefined> {
  if (!text.trim()) return undefined
  if (format === 'txt') return contentOfText(text)
  if (format === 'md') return contentOfMarkdown(text, new URL(url), options)
  if (format === 'csv') return (await import('./csv.ts')).contentOfCsv(text, isWhole)
  return measureContent(codeBlock(format === 'json' ? indentJson(text.trim()) : text.trimEnd(), format))
}

/** Drops the last line of a text that was cut, because it may end inside a character. A long line loses only that. */
export function withoutCutLine(text: string): string {
  const end = text.lastIndexOf('\n')
  return text.slice(0, end > text.length / 2 ? end : -1)
}

/** Reads a text file's content, in a thread if it is costly. If that fails, the start of the file is still kept. */
export async function readTextContent({ facts, run, url }: FileJob, file: TextFile): Promise<void> {
  const task = { ...file, url: url.href, options: run.plan.content }
  const bytes = file.text.length * (BYTES_PER_CHARACTER.get(file.format) ?? 0)
  if (file.text.length <= MAX_INLINE_LENGTH || bytes === 0) {
    facts.content = await convertText(task)
    return
  }
  try {
    facts.content = await callInThread(run, 'text-thread.js', convertText, task, bytes)
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    facts.content = await convertText({
      ...task,
      text: withoutCutLine(file.text.slice(0, MAX_INLINE_LENGTH)),
      isWhole: false,
    })
    throw error
  }
}
