import type { Warning } from '../../model/preview.ts'
import { wants } from '../run.ts'
import { latin1 } from './bytes/binary.ts'
import { BLOCK } from './bytes/file-bytes.ts'
import type { Job } from './facts.ts'

const KB = 1024

/** The most that is passed on as it is: with sharp, and without. As base64 they come to 256 KB and 1 MB. */
export const SMALL_PICTURE = 190 * KB
export const MAX_UNSCALED = 750 * KB
export const MAX_SCALED = 6 * KB * KB

/** A JPEG, PNG, GIF or WebP, within the few fields that a tag puts before it. */
const SCALABLE = /\xff\xd8\xff|\x89PNG|GIF8|WEBP/

export const tooLarge = (reason: string): Warning => ({
  code: 'limit',
  message: `The embedded picture is left out: ${reason}.`,
})

export const CANNOT_SCALE = `it is larger than ${MAX_UNSCALED / KB} KB, and cannot be scaled`

export const canScale = async ({ run }: Job): Promise<boolean> =>
  (await (await run.runtime.pictures?.())?.canShrink()) ?? false

async function objectionTo(job: Job, length: number, start: number | undefined): Promise<string | undefined> {
  if (length <= SMALL_PICTURE) return undefined
  if (length > MAX_SCALED) return `it is larger than ${MAX_SCALED / KB / KB} MB`
  if (length + BLOCK > job.file.spare) return 'it does not fit in maxBytes'
  if (length <= MAX_UNSCALED) return undefined
  if (!(await canScale(job))) return `${CANNOT_SCALE} without sharp`
  return start === undefined || SCALABLE.test(latin1(await job.file.upTo(start, KB))) ? undefined : CANNOT_SCALE
}

/**
 * Whether an embedded picture is worth reading, and if so makes room for it beside the budget. Says so if it is too
 * large. `start` is given where it is stored plainly.
 */
export async function wantsCover(job: Job, length: number, start?: number): Promise<boolean> {
  const { facts, file, warnings } = job
  if (job.measureOnly || facts.picture || !wants(job.run, 'image')) return false
  const objection = await objectionTo(job, length, start)
  const warning = objection && tooLarge(objection)
  if (!warning) file.allow(length)
  else if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning)
  return !objection
}

/** Reads a picture that is stored plainly, unless there is one already. */
export async function readCover(job: Job, start: number, length: number): Promise<void> {
  if (await wantsCover(job, length, start)) job.facts.picture = await job.file.exactly(start, length)
}

/** Of a song's pictures, the first is read, and then only its front cover. */
export class CoverChoice {
  #taken: 'none' | 'some' | 'front' = 'none'

  /** `type` is as ID3 and FLAC number them. */
  async takes(job: Job, type: number | undefined, start: number, length: number): Promise<boolean> {
    const isFront = type === 3
    if (this.#taken === 'front' || (this.#taken === 'some' && !isFront)) return false
    if (!(await wantsCover(job, length, start))) return false
    this.#taken = isFront ? 'front' : 'some'
    return true
  }
}
