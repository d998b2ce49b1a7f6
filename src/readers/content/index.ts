import type { Reader } from '../reader.ts'
import { withClaims } from '../reading.ts'

/** Adds a page's main content if the caller asks for it. A file's content comes from the file's own reader. */
export const content: Reader = ({ plan, warnings }) => {
  if (!plan.includes.has('content')) return undefined
  return {
    async read(reading) {
      const { utf8, wholePage, wall } = reading
      if (!utf8 || !wholePage || wall) return reading
      const content = (await import('./page.ts')).extractContent(utf8, wholePage, warnings)
      return withClaims(reading, [{ source: 'content', rank: 'fallback', values: {}, extras: { content } }])
    },
  }
}
