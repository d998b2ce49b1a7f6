import type { Resource } from '../../model/resource.ts'
import type { Run } from '../run.ts'

/** The page that a saved file holds or a shortcut names. Anything else stays as it was opened. */
export async function unpacked(opened: Resource, _run: Run): Promise<Resource> {
  // TODO
  return opened
}
