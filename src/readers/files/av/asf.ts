import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { parseFiletime } from '../bytes/windows-time.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { readWithMusicMetadata } from './music-metadata.ts'

/** The first four bytes of each GUID. */
const GUID_PREFIX = { file: 0x8cabdca1, stream: 0xb7dc0791, video: 0xbc19efc0 }
const TOP_HEADER = 30
const OBJECT_HEADER = 24
const DATA_HEADER = 50
const BROADCAST_FLAG = 1

/** Reads the AspectRatioX and AspectRatioY tags. Each is a UTF-16 name followed by its value. */
function pixelAspectRatio(header: Uint8Array): number {
  const [across, down] = ['X', 'Y'].map((axis) => {
    const name = `AspectRatio${axis}\0`.replace(/./g, '$&\0')
    const at = latin1(header).indexOf(name)
    return at < 0 ? 0 : viewOf(header).getUint16(at + name.length, true)
  })
  return across && down ? across / down : 1
}

/** Reads WMA and WMV. music-metadata reads the tags, but reports neither the video's dimensions nor truncation. */
export async function readAsf(job: FileJob): Promise<void> {
  const { file, facts } = job
  const top = await file.readExactly(0, TOP_HEADER)
  if (latin1(top, 0, 4) !== '0&\xb2u') throw corruptError()
  const headerLength = Number(viewOf(top).getBigUint64(16, true))
  facts.mime = 'audio/x-ms-wma'
  // A malformed tag does not make the audio damaged. Any other error recurs in the reads below.
  await readWithMusicMetadata(job, 'audio/x-ms-asf').catch(() => {})

  let properties: DataView | undefined
  for (let at = TOP_HEADER; at < headerLength; ) {
    const header = viewOf(await file.readExactly(at, OBJECT_HEADER))
    const [id, length] = [header.getUint32(0, true), Number(header.getBigUint64(16, true))]
    if (length < OBJECT_HEADER) throw corruptError()
    if (id === GUID_PREFIX.file) properties = viewOf(await file.readExactly(at + OBJECT_HEADER, 80))
    const stream = id === GUID_PREFIX.stream ? viewOf(await file.readUpTo(at + OBJECT_HEADER, 62)) : undefined
    if (stream?.getUint32(0, true) === GUID_PREFIX.video) {
      facts.mime = 'video/x-ms-wmv'
      const width = Math.round(
        stream.getUint32(54, true) * pixelAspectRatio(await file.readUpTo(0, Math.min(headerLength, BLOCK_BYTES))),
      )
      fillMissing(facts, { width, height: stream.getUint32(58, true) })
    }
    at += length
  }
  if (!properties) throw corruptError()
  fillMissing(facts, { published: parseFiletime(properties.getBigUint64(24, true)) })
  if (properties.getUint32(64, true) & BROADCAST_FLAG) return

  const start = headerLength + DATA_HEADER
  const packetBytes = Number(properties.getBigUint64(32, true)) * properties.getUint32(68, true)
  const presentFraction = Math.min(1, ((file.size ?? Number.POSITIVE_INFINITY) - start) / packetBytes)
  const stated = (Number(properties.getBigUint64(40, true)) / 1e4 - Number(properties.getBigUint64(56, true))) / 1e3
  facts.duration = stated * presentFraction
  file.requireLength(start + packetBytes)
}
