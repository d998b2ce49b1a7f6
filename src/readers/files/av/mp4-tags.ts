import { bigEndian, bytesOf, latin1, looseText, utf8, utf16 } from '../bytes/binary.ts'
import { type Box, boxesIn, contentOf, findBox } from '../containers/boxes.ts'
import { wantsCover } from '../cover.ts'
import { type Facts, fill, type Job, listOf } from '../facts.ts'

const MAX_TEXT = 16 * 1024
/** A value's type and locale. */
const DATA_HEADER = 8

/** By iTunes', QuickTime's and 3GPP's names. No other tag is read, so a location never is. */
const TAGS: [RegExp, (text: string) => Facts][] = [
  [/^(?:©nam|titl|title|displayname)$/, (title) => ({ title })],
  [/^(?:©ART|©aut|auth|perf|artist|author)$/, (name) => ({ authors: [name] })],
  [/^(?:©day|date|creationdate)$/, (published) => ({ published })],
  [/^(?:desc|ldes|©des|©cmt|dscp|description|comment)$/, (description) => ({ description })],
  [/^(?:keyw|©key|keywords)$/, (words) => ({ keywords: listOf(words) })],
]

const readerFor = (name: string): ((text: string) => Facts) | undefined => TAGS.find(([names]) => names.test(name))?.[1]

export async function readUserData(job: Job, parent: Box): Promise<void> {
  for await (const box of boxesIn(job.file, parent)) {
    if (box.type === 'meta') await readMeta(job, box)
    const read = readerFor(box.type)
    if (!read) continue
    const content = await contentOf(job.file, box, MAX_TEXT)
    // QuickTime: a length and a language. 3GPP: a version, flags and a language.
    const text = box.type.startsWith('©')
      ? content.subarray(4, 4 + bigEndian(content.subarray(0, 2)))
      : content.subarray(6)
    fill(job.facts, read(latin1(text, 0, 2) === '\xfe\xff' ? utf16(text, 'be') : await looseText(text)))
  }
}

export async function readMeta(job: Job, meta: Box): Promise<void> {
  const { file, facts } = job
  // QuickTime's has no version and flags.
  const skip = bigEndian(await contentOf(file, meta, 4)) === 0 ? 4 : 0
  const keys: string[] = []
  for await (const box of boxesIn(file, meta, skip)) {
    if (box.type === 'keys') {
      for await (const key of boxesIn(file, box, 8))
        keys.push(utf8(await contentOf(file, key, 200)).replace('com.apple.quicktime.', ''))
    }
    if (box.type !== 'ilst') continue
    for await (const item of boxesIn(file, box)) {
      const name = keys[bigEndian(bytesOf(item.type)) - 1] ?? item.type
      const read = readerFor(name)
      const data = read || /^(?:covr|artwork)$/.test(name) ? await findBox(file, item, 'data') : undefined
      if (!data) continue
      const [start, length] = [data.start + DATA_HEADER, data.end - data.start - DATA_HEADER]
      if (read) fill(facts, read(utf8(await file.exactly(start, Math.min(length, MAX_TEXT)))))
      else if (wantsCover(job, length)) facts.picture = await file.exactly(start, length)
    }
  }
}
