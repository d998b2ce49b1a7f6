import type { Claim } from '../model/claim.ts'
import { comparisonKey } from '../text/clean.ts'
import { parseFragment } from './html/fragment.ts'
import type { Reader } from './reader.ts'
import { bestCandidate } from './reading.ts'

/** Describes the section, passage or figure that the link's fragment points at. That outranks the page's own tags. */
export const section: Reader = (run) => ({
  async read(reading) {
    const { url, wholePage } = reading
    const fragment = wholePage && parseFragment(url)
    const part = fragment && (await import('./html/section.ts')).findSection(fragment, wholePage)
    if (!part) return reading
    const pageTitle = part.heading && bestCandidate('title', reading, run)?.value
    const isNew = pageTitle && comparisonKey(pageTitle) !== comparisonKey(part.heading ?? '')
    const title = isNew ? `${pageTitle} § ${part.heading}` : undefined
    const claim: Claim = {
      source: 'fragment',
      rank: 'preferred',
      values: { title, description: part.text, image: part.image },
    }
    return { ...reading, claims: [claim, ...reading.claims] }
  },
})
