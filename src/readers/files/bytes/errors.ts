/** The file is not what its format prescribes. The message completes "The file …". */
export class DamagedFileError extends Error {}

/** The bytes exist, but getting them would cost too much. */
export class ReadLimitError extends Error {}

/** Out of reach for a reason of its own, which the message gives. */
export class ResourceLimitError extends ReadLimitError {}

export class TruncatedFileError extends DamagedFileError {}

export const truncatedError = (): DamagedFileError => new TruncatedFileError('is cut off')

export const corruptError = (): DamagedFileError => new DamagedFileError('is corrupt')

/** For a part that the preview does not miss. */
export async function ifWithinLimits<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    if (error instanceof ReadLimitError) return undefined
    throw error
  }
}
