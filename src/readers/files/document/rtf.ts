import { bytesOf, latin1 } from '../bytes/binary.ts'
import { decodeCodePage } from '../bytes/code-pages.ts'
import { corruptError } from '../bytes/errors.ts'
import { SMALL_FILE_BYTES } from '../bytes/file-bytes.ts'
import { throwIfTruncated } from '../bytes/truncation.ts'
import { type FileJob, fillMissing, listOf, splitNames } from '../facts.ts'

/** Matches a Unicode escape with its fallback character, a run of plain text, or any other control word. */
const TOKEN = /\\u(-?\d{1,5}) ?(?:\\'[\da-f]{2}|\?)?|((?:\\'[\da-f]{2}|\\[\\{}]|[^\\{}])+)|\\[a-z]+-?\d* ?/gi
const ESCAPE = /\\'([\da-f]{2})|\\(.)|[\r\n]/gi

async function decodeRtfText(written: string, page: number): Promise<string> {
  let text = ''
  for (const [, code, run] of written.matchAll(TOKEN)) {
    const bytes = run?.replace(ESCAPE, (_, hex?: string, sign = '') =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : sign,
    )
    if (code) text += String.fromCharCode(Number(code))
    else if (bytes) text += await decodeCodePage(bytesOf(bytes), page)
  }
  return text
}

/** Reads the `\info` group, which follows the font and style tables. */
export async function readRtf(job: FileJob): Promise<void> {
  const start = latin1(await job.file.readHead(SMALL_FILE_BYTES))
  if (!start.startsWith('{\\rtf')) throw corruptError()
  const at = start.search(/\{\\info\b/)
  const info = at < 0 ? '' : start.slice(at, at + 8192)
  const page = Number(/\\ansicpg(\d{1,5})/.exec(start)?.[1] ?? 1252)
  // If a value appears twice, the second is the Unicode version.
  const group = (name: string): string =>
    [...info.matchAll(new RegExp(String.raw`\{\\${name}\b ?((?:\\.|[^\\{}])*)`, 'gs'))].at(-1)?.[1] ?? ''
  const text = (name: string): Promise<string> => decodeRtfText(group(name), page)
  const date = (name: string): string => {
    const [year, month, day, hour, minute] = ['yr', 'mo', 'dy', 'hr', 'min'].map((unit) =>
      (new RegExp(String.raw`\\${unit}(\d+)`).exec(group(name))?.[1] ?? '').padStart(2, '0'),
    )
    return `${year}-${month}-${day}T${hour}:${minute}`
  }
  fillMissing(job.facts, {
    title: await text('title'),
    description: (await text('doccomm')) || (await text('subject')),
    authors: splitNames(await text('author')),
    keywords: listOf(await text('keywords')),
    published: date('creatim'),
    modified: date('revtim'),
    pages: Number(/\\nofpages(\d+)/.exec(info)?.[1]),
  })
  await throwIfTruncated(job, (tail) => !/\}[\s\0]*$/.test(tail.slice(-1024)))
}
