import type { Reader } from '../reader.ts'
import { wants } from '../run.ts'

/** Adds a PDF's first page or a frame of a video as the image, if the caller asks for a screenshot. */
export const fileScreenshots: Reader = (run) => {
  const { overrides, printsPdf } = run.settings
  if (!run.plan.includes.has('screenshot') || printsPdf || !wants(run, 'image') || overrides?.image) return undefined
  return {
    read: async (reading) =>
      reading.page || reading.wall ? reading : (await import('./file-screenshot.ts')).addFileScreenshot(reading, run),
  }
}
