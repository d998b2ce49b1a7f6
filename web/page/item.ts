import type { Preview } from '../../src/model/preview.ts'
import type { AppLinkTarget } from '../../src/views/app-links/path.ts'
import type { Advice } from './advice/advice.ts'
import type { PreviewInput } from './input.ts'

/** An input, and everything that is known about it so far. */
export interface ResultItem {
  input: PreviewInput
  preview?: Preview
  advice: Advice[]
  /** Whether the image is still being measured, which may add to the advice. */
  isMeasuring?: boolean
  /** When the link was fetched. An upload has no such time. */
  fetchedAt?: Date
  hasFailed?: boolean
  /** The target of the item's app link, or a message that explains why it has none. */
  target?: AppLinkTarget | string
}

/** The layout and theme that the user has chosen. */
export interface CardAppearance {
  layout?: string
  theme?: string
}
