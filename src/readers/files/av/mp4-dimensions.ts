import { viewOf } from '../bytes/binary.ts'
import { DamagedFileError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { boxesIn, findBox, type IsoBox, readBoxContent } from '../containers/boxes.ts'
import type { Facts } from '../facts.ts'

type WidthAndHeight = [width: number, height: number]

/** The size of a VisualSampleEntry's fixed fields, which precede its child boxes. */
const VISUAL_SAMPLE_ENTRY_BYTES = 78

const parseFixedPointSize = (view: DataView, at: number): WidthAndHeight => [
  Math.round(view.getUint32(at) / 0x10000),
  Math.round(view.getUint32(at + 4) / 0x10000),
]

async function findNestedBox(file: FileBytes, parent: IsoBox, ...path: string[]): Promise<IsoBox | undefined> {
  let box: IsoBox | undefined = parent
  for (const type of path) box &&= await findBox(file, box, type)
  return box
}

/** Returns the stored dimensions and the pixel aspect ratio. */
async function readSampleEntry(
  file: FileBytes,
  media: IsoBox,
): Promise<{ sides?: WidthAndHeight; pixelAspectRatio?: number }> {
  const list = await findNestedBox(file, media, 'minf', 'stbl', 'stsd')
  const entry: IsoBox | undefined = list && (await boxesIn(file, list, 8).next()).value
  if (!entry) return {}
  const fields = viewOf(await readBoxContent(file, entry, VISUAL_SAMPLE_ENTRY_BYTES))
  const sides: WidthAndHeight = [fields.getUint16(24), fields.getUint16(26)]
  // An old codec may store a colour table in place of child boxes, which would look like damage.
  const box = await findBox(file, { ...entry, start: entry.start + VISUAL_SAMPLE_ENTRY_BYTES }, 'pasp').catch(
    (error) => {
      if (!(error instanceof DamagedFileError)) throw error
    },
  )
  const spacing = box && viewOf(await readBoxContent(file, box, 8))
  return { sides, pixelAspectRatio: spacing?.getUint32(4) ? spacing.getUint32(0) / spacing.getUint32(4) : undefined }
}

/**
 * The track header should state the display size. In a MOV from DV or HDV it states the stored size instead, so the
 * display size comes from the pixel aspect ratio or from QuickTime's clean aperture.
 */
export async function readDisplayDimensions(
  file: FileBytes,
  header: DataView,
  track: IsoBox,
  media: IsoBox,
): Promise<Facts> {
  const matrix = header.getUint8(0) === 1 ? 52 : 40
  const { sides: stored, pixelAspectRatio } = await readSampleEntry(file, media)
  let [width, height] = parseFixedPointSize(header, matrix + 36)
  if (stored && (!width || !height || (width === stored[0] && height === stored[1]))) {
    const aperture = pixelAspectRatio
      ? undefined
      : await findNestedBox(file, { ...track, end: media.start - 8 }, 'tapt', 'clef')
    const stated = aperture && parseFixedPointSize(viewOf(await readBoxContent(file, aperture, 12)), 4)
    ;[width, height] = stated ?? [Math.round(stored[0] * (pixelAspectRatio || 1)), stored[1]]
  }
  const isQuarterTurned = Math.abs(header.getInt32(matrix + 4)) > Math.abs(header.getInt32(matrix))
  return isQuarterTurned ? { width: height, height: width } : { width, height }
}
