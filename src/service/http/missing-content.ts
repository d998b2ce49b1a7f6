import { DescryError } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import { findInterruption } from '../../views/markdown.ts'

/** Throws if a preview has no content only because a timeout or a broken connection ended the reading. */
export function throwIfInterrupted(preview: Preview): void {
  const interruption = preview.content ? undefined : findInterruption(preview)
  if (interruption) throw new DescryError(interruption.code === 'timeout' ? 'timeout' : 'network', interruption.message)
}
