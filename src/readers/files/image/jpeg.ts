import { latin1, viewOf } from '../bytes/binary.ts'
import { checkEnding } from '../bytes/ending.ts'
import { corrupt, cutOff } from '../bytes/failures.ts'
import type { Job } from '../facts.ts'
import type { Blocks } from './blocks.ts'
import { readerOf } from './exif.ts'

const XMP = 'http://ns.adobe.com/xap/1.0/\0'
const MARKER = { scan: 0xda, app1: 0xe1, app13: 0xed }

const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)

/** Phones put a film or a depth map after the end marker, so its absence says nothing. Image data escapes each 0xff. */
const isImageData = (bytes: string): boolean =>
  bytes.includes('\xff\0') && !/\xff[^\0\xc4\xd0-\xd7\xda\xdd\xff]/.test(bytes)

/** Walks the segments up to the image data, and steps over those that say nothing of use. */
export async function readJpeg(job: Job, blocks: Blocks): Promise<void> {
  const { file, facts } = job
  if (latin1(await file.exactly(0, 2)) !== '\xff\xd8') throw corrupt()
  let at = 2
  for (;;) {
    const header = viewOf(await file.exactly(at, 4))
    const marker = header.getUint8(1)
    // Padding, or stray bytes that decoders pass over too.
    if (header.getUint8(0) !== 0xff || marker === 0xff || marker === 0) {
      at++
      continue
    }
    if (marker === MARKER.scan) break
    const [start, length] = [at + 4, header.getUint16(2) - 2]
    if (isFrame(marker)) {
      const frame = viewOf(await file.exactly(start, 5))
      facts.height = frame.getUint16(1)
      facts.width = frame.getUint16(3)
    } else if (marker === MARKER.app1) {
      const label = latin1(await file.upTo(start, XMP.length))
      if (label.startsWith('Exif\0')) blocks.exif ??= readerOf(await file.exactly(start, length))
      if (label === XMP) blocks.xmp ??= (await file.exactly(start, length)).subarray(XMP.length)
    } else if (marker === MARKER.app13) {
      blocks.iptc ??= await file.exactly(start, length)
    }
    at = start + length
  }
  if (!file.isWhole) await checkEnding(job, isImageData)
  else if (!latin1(file.head, at).includes('\xff\xd9')) throw cutOff()
}
