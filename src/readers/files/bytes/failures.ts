/** The file is not what its format prescribes. The message completes "The file …". */
export class Damaged extends Error {}

/** The bytes exist, but getting them would cost too much. */
export class OutOfReach extends Error {}

/** Out of reach for a reason of its own, which the message gives. */
export class TooCostly extends OutOfReach {}

export class CutOff extends Damaged {}

export const cutOff = (): Damaged => new CutOff('is cut off')

export const corrupt = (): Damaged => new Damaged('is corrupt')

/** For a part that the preview does not miss. */
export async function ifInReach<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    if (error instanceof OutOfReach) return undefined
    throw error
  }
}
