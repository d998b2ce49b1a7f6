import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { boxesIn, findBox, type IsoBox, readBoxContent } from '../containers/boxes.ts'

/** A track's ticks per second, and the ticks in a sample that states no duration of its own. */
export interface TrackTiming {
  timescale: number
  defaultSampleDuration: number
}

/** Flags for the optional fields of a track fragment header (`tfhd`) and a track run (`trun`). */
const TFHD_HAS = { offset: 1, description: 2, duration: 8 }
const TRUN_HAS = { offset: 1, firstFlags: 4, duration: 0x100 }
const SAMPLE_FIELDS = [0x100, 0x200, 0x400, 0x800]

/** Returns the total duration, in seconds, of the segments that a `sidx` box lists. */
export async function readSidxDuration(file: FileBytes, index: IsoBox): Promise<number> {
  const view = viewOf(await readBoxContent(file, index))
  let ticks = 0
  for (let at = view.getUint8(0) ? 32 : 24; at + 12 <= view.byteLength; at += 12) ticks += view.getUint32(at + 4)
  return ticks / view.getUint32(8)
}

/** A fragmented recording states no duration, but the `mfra` index at its end points to the last fragment. */
export async function findLastFragment(file: FileBytes): Promise<IsoBox | undefined> {
  const mfro = await file.readTail(16)
  if (file.size === undefined || latin1(mfro, 4, 8) !== 'mfro') return undefined
  const index = { type: 'mfra', start: file.size - bigEndian(mfro.subarray(12)) + 8, end: file.size }
  const table = await findBox(file, index, 'tfra')
  if (!table) return undefined
  const header = await readBoxContent(file, table, 16)
  const count = bigEndian(header.subarray(12))
  if (count === 0) return undefined
  const [width, entryLength] = [header[0] ? 8 : 4, (table.end - table.start - 16) / count]
  const start = bigEndian(await file.readExactly(table.end - entryLength + width, width))
  return findBox(file, { type: '', start, end: file.size }, 'moof')
}

/** Returns the time, in seconds, at which the fragment's last track ends. */
export async function readFragmentEndTime(
  file: FileBytes,
  fragment: IsoBox | undefined,
  timings: Map<number, TrackTiming>,
): Promise<number> {
  let latest = 0
  if (fragment) {
    for await (const box of boxesIn(file, fragment))
      if (box.type === 'traf') latest = Math.max(latest, await readTrackEndTime(file, box, timings))
  }
  return latest
}

async function readTrackEndTime(file: FileBytes, track: IsoBox, timings: Map<number, TrackTiming>): Promise<number> {
  let timing: TrackTiming | undefined
  let ticks = 0
  for await (const box of boxesIn(file, track)) {
    if (!/^t(?:fhd|fdt|run)$/.test(box.type)) continue
    const content = await readBoxContent(file, box)
    const view = viewOf(content)
    const flags = view.getUint32(0)
    if (box.type === 'tfdt') ticks += bigEndian(content.subarray(4))
    else if (box.type === 'trun') ticks += ticksInRun(view, timing?.defaultSampleDuration ?? 0)
    else {
      timing = timings.get(view.getUint32(4))
      const at = 8 + (flags & TFHD_HAS.offset ? 8 : 0) + (flags & TFHD_HAS.description ? 4 : 0)
      if (timing && flags & TFHD_HAS.duration) timing = { ...timing, defaultSampleDuration: view.getUint32(at) }
    }
  }
  return timing ? ticks / timing.timescale : 0
}

function ticksInRun(run: DataView, defaultSampleDuration: number): number {
  const flags = run.getUint32(0)
  if (!(flags & TRUN_HAS.duration)) return run.getUint32(4) * defaultSampleDuration
  const stride = SAMPLE_FIELDS.filter((field) => flags & field).length * 4
  const first = 8 + (flags & TRUN_HAS.offset ? 4 : 0) + (flags & TRUN_HAS.firstFlags ? 4 : 0)
  let ticks = 0
  for (let at = first; at + stride <= run.byteLength; at += stride) ticks += run.getUint32(at)
  return ticks
}
