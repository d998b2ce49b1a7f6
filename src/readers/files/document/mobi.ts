import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import { decodeCodePage } from '../bytes/code-pages.ts'
import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { readCover } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'

/** Where the number of records stands. Their offsets follow, in eight bytes each. */
const RECORDS = 76
const MAX_HEADER = 32 * 1024
const ITEM = { author: 100, description: 103, subject: 105, date: 106, cover: 201, title: 503, language: 524 }

/** Kindle's books. The first record describes the book, and each picture is a record of its own. */
export async function readMobi(job: FileJob): Promise<void> {
  const { file, facts } = job
  const count = bigEndian(await file.readExactly(RECORDS, 2))
  const startOf = async (record: number): Promise<number> =>
    bigEndian(await file.readExactly(RECORDS + 2 + record * 8, 4))
  const start = await startOf(0)
  const header = await file.readExactly(start, Math.min((await startOf(1)) - start, MAX_HEADER))
  if (latin1(header, 16, 20) !== 'MOBI') throw corruptError()
  const view = viewOf(header)
  const decoded = (bytes: Uint8Array): Promise<string> => decodeCodePage(bytes, view.getUint32(28))

  const items = itemsIn(header.subarray(16 + view.getUint32(20)))
  const texts = (id: number): Promise<string[]> => Promise.all((items.get(id) ?? []).map(decoded))
  const name = header.subarray(view.getUint32(84), view.getUint32(84) + view.getUint32(88))
  fillMissing(facts, {
    title: (await texts(ITEM.title))[0] ?? (await decoded(name)),
    description: (await texts(ITEM.description))[0],
    authors: await texts(ITEM.author),
    keywords: await texts(ITEM.subject),
    published: (await texts(ITEM.date))[0],
    lang: (await texts(ITEM.language))[0],
  })
  const [offset] = items.get(ITEM.cover) ?? []
  const cover = offset ? view.getUint32(108) + bigEndian(offset) : count
  if (cover + 1 < count)
    await ifWithinLimits(readCover(job, await startOf(cover), (await startOf(cover + 1)) - (await startOf(cover))))
  file.requireLength(await startOf(count - 1))
}

function itemsIn(list: Uint8Array): Map<number, Uint8Array[]> {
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
