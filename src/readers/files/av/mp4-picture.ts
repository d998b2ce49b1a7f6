import { viewOf } from '../bytes/binary.ts'
import { Damaged } from '../bytes/failures.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { type Box, boxesIn, contentOf, findBox } from '../containers/boxes.ts'
import type { Facts } from '../facts.ts'

type Sides = [width: number, height: number]

/** The fields of a description of video, before the boxes within it. */
const DESCRIPTION = 78

const fixedSides = (view: DataView, at: number): Sides => [
  Math.round(view.getUint32(at) / 0x10000),
  Math.round(view.getUint32(at + 4) / 0x10000),
]

async function boxAt(file: FileBytes, parent: Box, ...path: string[]): Promise<Box | undefined> {
  let box: Box | undefined = parent
  for (const type of path) box &&= await findBox(file, box, type)
  return box
}

/** The sides as they are stored, and how much wider than high a pixel is. */
async function storedIn(file: FileBytes, media: Box): Promise<{ sides?: Sides; pixelShape?: number }> {
  const list = await boxAt(file, media, 'minf', 'stbl', 'stsd')
  const description: Box | undefined = list && (await boxesIn(file, list, 8).next()).value
  if (!description) return {}
  const fields = viewOf(await contentOf(file, description, DESCRIPTION))
  const sides: Sides = [fields.getUint16(24), fields.getUint16(26)]
  // An old codec may have a table of colours there.
  const box = await findBox(file, { ...description, start: description.start + DESCRIPTION }, 'pasp').catch((error) => {
    if (!(error instanceof Damaged)) throw error
  })
  const shape = box && viewOf(await contentOf(file, box, 8))
  return { sides, pixelShape: shape?.getUint32(4) ? shape.getUint32(0) / shape.getUint32(4) : undefined }
}

/**
 * A track's header should state the size as displayed. In a MOV from DV or HDV it states the stored one, and the shape
 * of the pixels or QuickTime's clean aperture gives the rest.
 */
export async function displayedSides(file: FileBytes, header: DataView, track: Box, media: Box): Promise<Facts> {
  const matrix = header.getUint8(0) === 1 ? 52 : 40
  const { sides: stored, pixelShape } = await storedIn(file, media)
  let [width, height] = fixedSides(header, matrix + 36)
  if (stored && (!width || !height || (width === stored[0] && height === stored[1]))) {
    const aperture = pixelShape ? undefined : await boxAt(file, { ...track, end: media.start - 8 }, 'tapt', 'clef')
    const stated = aperture && fixedSides(viewOf(await contentOf(file, aperture, 12)), 4)
    ;[width, height] = stated ?? [Math.round(stored[0] * (pixelShape || 1)), stored[1]]
  }
  const isOnItsSide = Math.abs(header.getInt32(matrix + 4)) > Math.abs(header.getInt32(matrix))
  return isOnItsSide ? { width: height, height: width } : { width, height }
}
