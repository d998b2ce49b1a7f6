import type { Reader } from '../reader.ts'
import { withClaims } from '../reading.ts'

/** A page's main content, where the caller asks for it. A file gives its own. */
export const content: Reader = ({ settings, warnings }) => {
  if (!settings.include.includes('content')) return undefined
  return {
    async read(reading) {
      const { utf8, wholePage, wall } = reading
      if (!utf8 || !wholePage || wall) return reading
      const content = (await import('./page.ts')).extractContent(utf8, wholePage, warnings)
      return withClaims(reading, [{ source: 'content', rank: 'fallback', values: {}, extras: { content } }])
    },
  }
}
