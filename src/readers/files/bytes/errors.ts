/** The file violates its format. The message completes the sentence "The file …". */
export class DamagedFileError extends Error {}

/** The bytes exist, but reading them would exceed a limit. */
export class ReadLimitError extends Error {}

/** A limit other than the read budget was reached. The message says which one. */
export class ResourceLimitError extends ReadLimitError {}

export class TruncatedFileError extends DamagedFileError {}

export const truncatedError = (): DamagedFileError => new TruncatedFileError('is cut off')

export const corruptError = (): DamagedFileError => new DamagedFileError('is corrupt')

/** Wraps an optional read. It returns undefined instead of throwing if the read would exceed a limit. */
export async function ifWithinLimits<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    if (error instanceof ReadLimitError) return undefined
    throw error
  }
}
