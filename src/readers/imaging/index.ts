import type { Reader } from '../reader.ts'
import { wants } from '../run.ts'

/** A PDF's first page or a frame of a video, where the caller asks for a screenshot. */
export const fileScreenshots: Reader = (run) => {
  const { include, overrides, printsPdf } = run.settings
  if (!include.includes('screenshot') || printsPdf || !wants(run, 'image') || overrides?.image) return undefined
  return {
    read: async (reading) =>
      reading.page || reading.wall ? reading : (await import('./file-screenshot.ts')).addFileScreenshot(reading, run),
  }
}
