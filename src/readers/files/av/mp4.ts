import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, ReadLimitError } from '../bytes/errors.ts'
import { boxesIn, findBox, type IsoBox, readBoxContent } from '../containers/boxes.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { readDisplayDimensions } from './mp4-dimensions.ts'
import { findLastFragment, readFragmentEndTime, readSidxDuration, type TrackTiming } from './mp4-fragments.ts'
import { Mp4Tags } from './mp4-tags.ts'

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800
const MAX_UNIX_SECONDS = 2 ** 32

interface Movie {
  timescale: number
  created?: string
  handlers: Set<string>
  timings: Map<number, TrackTiming>
  isFragmented: boolean
}

/** Reads MP4, M4A, MOV and image sequences. It skips the sample tables, which make up nearly all of `moov`. */
export async function readMp4(job: FileJob): Promise<void> {
  const { file, facts } = job
  let movie: Movie | undefined
  let hasData = false
  let lastFragment: IsoBox | undefined
  try {
    for await (const box of boxesIn(file)) {
      if (box.type === 'moov') movie = await readMovie(job, box)
      if (box.end === Number.POSITIVE_INFINITY) break
      file.requireLength(box.end)
      if (box.type === 'sidx' && !facts.duration) fillMissing(facts, { duration: await readSidxDuration(file, box) })
      if (box.type === 'moof' && file.isFullyRead) lastFragment = box
      hasData ||= box.type === 'mdat'
      // Stop early, because some programs append data of their own that is not a valid box.
      if (movie && hasData && !(movie.isFragmented && file.isFullyRead)) break
    }
  } catch (error) {
    // The boxes after `moov` are read only to detect truncation, so reaching a limit there is harmless.
    if (!(movie && error instanceof ReadLimitError)) throw error
  }
  if (!movie) throw corruptError()
  if (movie.isFragmented && !facts.duration)
    fillMissing(facts, {
      duration: await readFragmentEndTime(file, lastFragment ?? (await findLastFragment(file)), movie.timings),
    })
}

/** Parses the start of an `mvhd` or `mdhd` box. Version 1 has 64-bit times. */
function parseHeaderTimes(header: Uint8Array): { created: number; scale: number; ticks: number } {
  const width = header[0] ? 8 : 4
  const number = (at: number, length: number): number => bigEndian(header.subarray(at, at + length))
  const ticks = number(8 + width * 2, width)
  return { created: number(4, width), scale: number(4 + width * 2, 4), ticks: ticks >= 256 ** width - 1 ? 0 : ticks }
}

async function readMovie(job: FileJob, moov: IsoBox): Promise<Movie> {
  const { file, facts, measureOnly } = job
  const movie: Movie = { timescale: 0, handlers: new Set(), timings: new Map(), isFragmented: false }
  const tags = new Mp4Tags(job)
  try {
    for await (const box of boxesIn(file, moov)) {
      if (box.type === 'mvhd') await readMovieHeader(job, box, movie)
      else if (box.type === 'trak') await readTrack(job, box, movie)
      else if (box.type === 'mvex') await readMovieExtends(job, box, movie)
      else if (!measureOnly) await tags.read(box)
    }
  } finally {
    fillMissing(facts, ...tags.factsByPriority, { published: movie.created })
  }
  if (movie.handlers.has('soun') && !movie.handlers.has('vide')) facts.mime = 'audio/mp4'
  return movie
}

async function readMovieHeader({ file, facts }: FileJob, header: IsoBox, movie: Movie): Promise<void> {
  const { created, scale, ticks } = parseHeaderTimes(await readBoxContent(file, header, 32))
  const since1970 = created - SECONDS_FROM_1904_TO_1970
  if (since1970 > 0 && since1970 < MAX_UNIX_SECONDS)
    movie.created = new Date(since1970 * 1000).toISOString().replace('.000', '')
  movie.timescale = scale
  fillMissing(facts, { duration: ticks / scale })
}

async function readTrack({ file, facts }: FileJob, track: IsoBox, movie: Movie): Promise<void> {
  const [headerBox, media] = [await findBox(file, track, 'tkhd'), await findBox(file, track, 'mdia')]
  const [times, handler] = media ? [await findBox(file, media, 'mdhd'), await findBox(file, media, 'hdlr')] : []
  if (!headerBox || !media || !times || !handler) throw corruptError()
  const header = viewOf(await readBoxContent(file, headerBox, 96))
  const isVersion1 = header.getUint8(0) === 1
  const { scale } = parseHeaderTimes(await readBoxContent(file, times, 32))
  movie.timings.set(header.getUint32(isVersion1 ? 20 : 12), { timescale: scale, defaultSampleDuration: 0 })

  const type = latin1(await readBoxContent(file, handler, 12), 8)
  // An audiobook stores its chapter images as a disabled video track.
  if (type === 'vide' && !(header.getUint8(3) & 1) && movie.handlers.has('soun')) return
  movie.handlers.add(type)
  if ((type === 'vide' || type === 'pict') && !facts.width)
    fillMissing(facts, await readDisplayDimensions(file, header, track, media))
}

/** In a fragmented movie, the duration in `mvhd` covers only the part before the fragments. */
async function readMovieExtends({ file, facts }: FileJob, mvex: IsoBox, movie: Movie): Promise<void> {
  movie.isFragmented = true
  facts.duration = undefined
  for await (const box of boxesIn(file, mvex)) {
    const content = await readBoxContent(file, box, 24)
    if (box.type === 'mehd') fillMissing(facts, { duration: bigEndian(content.subarray(4)) / movie.timescale })
    const timing = box.type === 'trex' && movie.timings.get(viewOf(content).getUint32(4))
    if (timing) timing.defaultSampleDuration = viewOf(content).getUint32(12)
  }
}
