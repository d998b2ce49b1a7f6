import type { Claim } from '../model/claim.ts'
import { comparisonKey } from '../text/clean.ts'
import { parseFragment } from './html/fragment.ts'
import type { Reader } from './reader.ts'
import { bestCandidate } from './reading.ts'

/** The section, the passage or the figure that the link's fragment points at. It goes before the page's own card. */
export const section: Reader = (run) => ({
  async read(reading) {
    const { url, wholePage } = reading
    const fragment = wholePage && parseFragment(url)
    const part = fragment && (await import('./html/section.ts')).findSection(fragment, wholePage)
    if (!part) return reading
    const ofPage = part.heading && bestCandidate('title', reading, run)?.value
    const isNew = ofPage && comparisonKey(ofPage) !== comparisonKey(part.heading ?? '')
    const title = isNew ? `${ofPage} § ${part.heading}` : undefined
    const claim: Claim = {
      source: 'fragment',
      rank: 'preferred',
      values: { title, description: part.text, image: part.image },
    }
    return { ...reading, claims: [claim, ...reading.claims] }
  },
})
