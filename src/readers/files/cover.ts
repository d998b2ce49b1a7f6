import type { Diagnostic } from '../../model/warnings.ts'
import { wants } from '../run.ts'
import { latin1 } from './bytes/binary.ts'
import { BLOCK_BYTES } from './bytes/file-bytes.ts'
import type { FileJob } from './facts.ts'

const KB = 1024

/** The largest images that are passed on unscaled, with and without sharp. In base64 they take 256 KB and 1 MB. */
export const SMALL_IMAGE_BYTES = 190 * KB
export const MAX_UNSCALED_BYTES = 750 * KB
export const MAX_COVER_BYTES = 6 * KB * KB

/** Matches a JPEG, PNG, GIF or WebP. It is not anchored, because a tag puts a few fields before the image. */
const SCALABLE_SIGNATURE = /\xff\xd8\xff|\x89PNG|GIF8|WEBP/

export const coverTooLargeWarning = (reason: string): Diagnostic => ({
  code: 'limit',
  leaves: 'partial',
  message: `The embedded picture is left out: ${reason}.`,
})

export const CANNOT_SCALE = `it is larger than ${MAX_UNSCALED_BYTES / KB} KB, and cannot be scaled`

export const canScale = async ({ run }: FileJob): Promise<boolean> =>
  (await (await run.runtime.imageTools?.())?.canShrink()) ?? false

async function findReasonToSkip(job: FileJob, length: number, start: number | undefined): Promise<string | undefined> {
  if (length <= SMALL_IMAGE_BYTES) return undefined
  if (length > MAX_COVER_BYTES) return `it is larger than ${MAX_COVER_BYTES / KB / KB} MB`
  if (length + BLOCK_BYTES > job.file.remainingBytes) return 'it does not fit in maxBytes'
  if (length <= MAX_UNSCALED_BYTES) return undefined
  if (!(await canScale(job))) return `${CANNOT_SCALE} without sharp`
  return start === undefined || SCALABLE_SIGNATURE.test(latin1(await job.file.readUpTo(start, KB)))
    ? undefined
    : CANNOT_SCALE
}

/**
 * Decides whether to read an embedded image, and if so raises the budget by its size. An image that is too large adds a
 * warning. Pass `start` if the image is stored unencoded, so that its format can be checked.
 */
export async function reserveCover(job: FileJob, length: number, start?: number): Promise<boolean> {
  const { facts, file, warnings } = job
  if (job.measureOnly || facts.embeddedImage || !wants(job.run, 'image')) return false
  const reason = await findReasonToSkip(job, length, start)
  const warning = reason && coverTooLargeWarning(reason)
  if (!warning) file.raiseBudget(length)
  else if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning)
  return !reason
}

/** Reads an image that is stored unencoded, unless the file has already given one. */
export async function readCover(job: FileJob, start: number, length: number): Promise<void> {
  if (await reserveCover(job, length, start)) job.facts.embeddedImage = await job.file.readExactly(start, length)
}

/** Chooses among a song's images. It accepts the first one, and after that only a front cover. */
export class CoverSelector {
  #accepted: 'none' | 'some' | 'front' = 'none'

  /** `type` is the picture type that ID3 and FLAC share. */
  async accept(job: FileJob, type: number | undefined, start: number, length: number): Promise<boolean> {
    const isFront = type === 3
    if (this.#accepted === 'front' || (this.#accepted === 'some' && !isFront)) return false
    if (!(await reserveCover(job, length, start))) return false
    this.#accepted = isFront ? 'front' : 'some'
    return true
  }
}
