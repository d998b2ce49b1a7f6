import type { Reader } from '../reader.ts'

/** Puts the archived page in the place of a web archive's copy of it. */
export const archives: Reader = (run) => ({
  async read(served) {
    if (!served.response?.headers.get('memento-datetime')) return served
    return (await import('./capture.ts')).readArchivedPage(served, run)
  },
})
