import type { Preview } from '../../src/model/preview.ts'
import type { Target } from '../../src/views/app-links/path.ts'
import type { Advice } from './advice.ts'
import type { Subject } from './subject.ts'

/** A subject, and all that is known of it so far. */
export interface Item {
  subject: Subject
  preview?: Preview
  advice: Advice[]
  hasFailed?: boolean
  /** Where its app link leads, or why it has none. */
  target?: Target | string
}

/** What the reader has chosen of the card's looks. */
export interface Look {
  layout?: string
  theme?: string
}
