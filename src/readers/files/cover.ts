import type { Job } from './facts.ts'
import { MAX_PICTURE } from './picture.ts'

/** Whether an embedded picture of this length is worth reading. Says so if it is too large. */
export function wantsCover({ facts, warnings, measureOnly }: Job, length: number): boolean {
  if (measureOnly || facts.picture) return false
  if (length <= MAX_PICTURE) return true
  const message = `The embedded picture is left out: it is larger than ${MAX_PICTURE / 1024} KB.`
  if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'limit', message })
  return false
}
