import type { Claim } from '../model/claim.ts'
import { comparable } from '../text/clean.ts'
import { fragmentOf } from './html/fragment.ts'
import type { Reader } from './reader.ts'
import { leadingCandidate } from './reading.ts'

/** The section, the passage or the figure that the link's fragment points at. It goes before the page's own card. */
export const section: Reader = (run) => ({
  async read(reading) {
    const { url, wholePage } = reading
    const fragment = wholePage && fragmentOf(url)
    const part = fragment && (await import('./html/section.ts')).sectionAt(fragment, wholePage)
    if (!part) return reading
    const ofPage = part.heading && leadingCandidate('title', reading, run)?.value
    const isNew = ofPage && comparable(ofPage) !== comparable(part.heading ?? '')
    const title = isNew ? `${ofPage} § ${part.heading}` : undefined
    const claim: Claim = {
      source: 'fragment',
      rank: 'ahead',
      values: { title, description: part.text, image: part.image },
    }
    return { ...reading, claims: [claim, ...reading.claims] }
  },
})
