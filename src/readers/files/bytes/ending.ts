import type { Job } from '../facts.ts'
import { latin1 } from './binary.ts'
import { cutOff } from './failures.ts'
import { BLOCK } from './file-bytes.ts'

/**
 * For formats that state no length: throws if the last bytes show a cut. They cost one range, and a file whose end
 * cannot be had so passes as whole.
 */
export async function checkEnding(
  { file, measureOnly }: Job,
  isCut: (ending: string) => boolean,
  length = BLOCK,
): Promise<void> {
  if (measureOnly && !file.isWhole) return
  const ending = await file.cheapTail(length).catch(() => undefined)
  if (ending && isCut(latin1(ending))) throw cutOff()
}

/** The zeros are those of UTF-16. */
export const lacksEndTag =
  (name: string) =>
  (ending: string): boolean =>
    !ending.replaceAll('\0', '').toLowerCase().includes(`</${name}`)
