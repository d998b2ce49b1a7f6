import { bigEndian, latin1, utf8, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { type FileJob, fillMissing } from '../facts.ts'

const TAG_HEADER = 11
const MAX_METADATA = 16 * 1024
const AMF_TYPE = { number: '\0', text: '\x02' }

/** Reads Flash video. Its first tag lists the metadata by name, ahead of a long key frame index that is not needed. */
export async function readFlv({ file, facts }: FileJob): Promise<void> {
  const header = await file.readExactly(0, 9)
  if (latin1(header, 0, 3) !== 'FLV') throw corruptError()
  const start = bigEndian(header.subarray(5)) + 4
  const length = bigEndian(await file.readExactly(start + 1, 3))
  const bytes = await file.readExactly(start + TAG_HEADER, Math.min(length, MAX_METADATA))
  const [all, view] = [latin1(bytes), viewOf(bytes)]
  const valueOffset = (name: string, type: string): number => {
    const key = `\0${String.fromCharCode(name.length)}${name}${type}`
    return all.includes(key) ? all.indexOf(key) + key.length : 0
  }
  const number = (name: string): number =>
    valueOffset(name, AMF_TYPE.number) && view.getFloat64(valueOffset(name, AMF_TYPE.number))
  const text = (name: string): string => {
    const at = valueOffset(name, AMF_TYPE.text)
    return at ? utf8(bytes.subarray(at + 2, at + 2 + view.getUint16(at))) : ''
  }
  fillMissing(facts, {
    duration: number('duration'),
    width: number('width'),
    height: number('height'),
    title: text('title'),
    authors: [text('artist') || text('author')],
    published: text('date') || text('creationdate'),
  })
  file.requireLength(number('filesize'))
}
