import type { Preview } from '../model/preview.ts'
import type { Reading } from '../readers/reading.ts'
import type { Run } from '../readers/run.ts'

/** Adds the main colours of the image and the icon, where the caller asks for them. */
export async function withColors(preview: Preview, _run: Run, _reading?: Reading): Promise<Preview> {
  // TODO
  return preview
}
