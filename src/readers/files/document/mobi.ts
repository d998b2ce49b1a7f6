import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import { decodeCodePage } from '../bytes/code-pages.ts'
import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { readCover } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'

/** The offset of the record count. The record list follows it, with eight bytes for each record. */
const RECORD_COUNT_OFFSET = 76
const MAX_HEADER = 32 * 1024
const EXTH_TYPE = { author: 100, description: 103, subject: 105, date: 106, cover: 201, title: 503, language: 524 }

/** Reads Kindle books. The first record describes the book, and each image has a record of its own. */
export async function readMobi(job: FileJob): Promise<void> {
  const { file, facts } = job
  const count = bigEndian(await file.readExactly(RECORD_COUNT_OFFSET, 2))
  const startOf = async (record: number): Promise<number> =>
    bigEndian(await file.readExactly(RECORD_COUNT_OFFSET + 2 + record * 8, 4))
  const start = await startOf(0)
  const header = await file.readExactly(start, Math.min((await startOf(1)) - start, MAX_HEADER))
  if (latin1(header, 16, 20) !== 'MOBI') throw corruptError()
  const view = viewOf(header)
  const decode = (bytes: Uint8Array): Promise<string> => decodeCodePage(bytes, view.getUint32(28))

  const items = parseExth(header.subarray(16 + view.getUint32(20)))
  const texts = (id: number): Promise<string[]> => Promise.all((items.get(id) ?? []).map(decode))
  const name = header.subarray(view.getUint32(84), view.getUint32(84) + view.getUint32(88))
  fillMissing(facts, {
    title: (await texts(EXTH_TYPE.title))[0] ?? (await decode(name)),
    description: (await texts(EXTH_TYPE.description))[0],
    authors: await texts(EXTH_TYPE.author),
    keywords: await texts(EXTH_TYPE.subject),
    published: (await texts(EXTH_TYPE.date))[0],
    lang: (await texts(EXTH_TYPE.language))[0],
  })
  const [offset] = items.get(EXTH_TYPE.cover) ?? []
  const cover = offset ? view.getUint32(108) + bigEndian(offset) : count
  if (cover + 1 < count)
    await ifWithinLimits(readCover(job, await startOf(cover), (await startOf(cover + 1)) - (await startOf(cover))))
  file.requireLength(await startOf(count - 1))
}

function parseExth(list: Uint8Array): Map<number, Uint8Array[]> {
  const items = new Map<number, Uint8Array[]>()
  if (latin1(list, 0, 4) !== 'EXTH') return items
  const view = viewOf(list)
  for (let at = 12, left = Math.min(view.getUint32(8), 500); left > 0 && at + 8 <= list.length; left--) {
    const [id, end] = [view.getUint32(at), at + Math.max(8, view.getUint32(at + 4))]
    items.set(id, [...(items.get(id) ?? []), list.subarray(at + 8, end)])
    at = end
  }
  return items
}
