import type { Reader } from '../reader.ts'

/** Makes the preview of a web archive's URL describe the archived page, and not the archive's wrapper around it. */
export const archives: Reader = (run) => ({
  async read(served) {
    if (!served.response?.headers.get('memento-datetime')) return served
    return (await import('./capture.ts')).readArchivedPage(served, run)
  },
})
