import type { Warning } from '../../model/preview.ts'
import { wants } from '../run.ts'
import { latin1 } from './bytes/binary.ts'
import { BLOCK_BYTES } from './bytes/file-bytes.ts'
import type { FileJob } from './facts.ts'

const KB = 1024

/** The most that is passed on as it is: with sharp, and without. As base64 they come to 256 KB and 1 MB. */
export const SMALL_IMAGE_BYTES = 190 * KB
export const MAX_UNSCALED_BYTES = 750 * KB
export const MAX_COVER_BYTES = 6 * KB * KB

/** A JPEG, PNG, GIF or WebP, within the few fields that a tag puts before it. */
const SCALABLE_SIGNATURE = /\xff\xd8\xff|\x89PNG|GIF8|WEBP/

export const coverTooLargeWarning = (reason: string): Warning => ({
  code: 'limit',
  message: `The embedded picture is left out: ${reason}.`,
})

export const CANNOT_SCALE = `it is larger than ${MAX_UNSCALED_BYTES / KB} KB, and cannot be scaled`

export const canScale = async ({ run }: FileJob): Promise<boolean> =>
  (await (await run.runtime.pictures?.())?.canShrink()) ?? false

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
 * Whether an embedded picture is worth reading, and if so makes room for it beside the budget. Says so if it is too
 * large. `start` is given where it is stored plainly.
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

/** Reads a picture that is stored plainly, unless there is one already. */
export async function readCover(job: FileJob, start: number, length: number): Promise<void> {
  if (await reserveCover(job, length, start)) job.facts.embeddedImage = await job.file.readExactly(start, length)
}

/** Of a song's pictures, the first is read, and then only its front cover. */
export class CoverSelector {
  #accepted: 'none' | 'some' | 'front' = 'none'

  /** `type` is as ID3 and FLAC number them. */
  async accept(job: FileJob, type: number | undefined, start: number, length: number): Promise<boolean> {
    const isFront = type === 3
    if (this.#accepted === 'front' || (this.#accepted === 'some' && !isFront)) return false
    if (!(await reserveCover(job, length, start))) return false
    this.#accepted = isFront ? 'front' : 'some'
    return true
  }
}
