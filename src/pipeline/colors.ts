import type { Preview } from '../model/preview.ts'
import type { Reading } from '../readers/reading.ts'
import type { Run } from '../readers/run.ts'

/** Adds the main colours of the image and the icon, where the caller asks for them. */
export async function withColors(preview: Preview, run: Run, reading: Reading): Promise<Preview> {
  if (!run.settings.include.includes('colors')) return preview
  return (await import('../readers/imaging/colors.ts')).addColors(preview, reading, run)
}
