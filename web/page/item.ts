import type { Preview } from '../../src/model/preview.ts'
import type { AppLinkTarget } from '../../src/views/app-links/path.ts'
import type { Advice } from './advice.ts'
import type { PreviewInput } from './input.ts'

/** A subject, and all that is known of it so far. */
export interface ResultItem {
  input: PreviewInput
  preview?: Preview
  advice: Advice[]
  hasFailed?: boolean
  /** Where its app link leads, or why it has none. */
  target?: AppLinkTarget | string
}

/** What the reader has chosen of the card's looks. */
export interface CardAppearance {
  layout?: string
  theme?: string
}
