/** The card's own words. `#` stands for a value. */
export const ENGLISH = {
  bot: 'This site does not allow previews.',
  consent: 'This site asks for consent first.',
  login: 'Sign in to see this page.',
  missing: 'This page does not exist.',
  sensitive: 'Sensitive. Show',
  archived: 'Archived #',
  play: 'Play',
  show: 'Show',
  pages: 'page|pages',
}

type Availability = 'InStock' | 'OutOfStock' | 'PreOrder' | 'BackOrder' | 'Discontinued' | 'LimitedAvailability'
type State = 'open' | 'closed' | 'merged' | 'draft' | 'answered' | 'pre-release'
type LabelledFact = 'score' | 'tags' | 'readingTime'
type CountedFact =
  | 'stars'
  | 'forks'
  | 'files'
  | 'comments'
  | 'answers'
  | 'replies'
  | 'likes'
  | 'reposts'
  | 'views'
  | 'followers'
  | 'posts'
  | 'ratings'
  | 'servings'
  | 'citations'

/**
 * The words of another language. They also cover the values and labels that a preview has in English.
 *
 * A word that follows a number lists its plural forms as `one|other` or `one|few|many`, in the terms of
 * `Intl.PluralRules`. If the number does not come first with a space after it, `#` marks its place.
 */
export type Translation = Record<keyof typeof ENGLISH | Availability | State | LabelledFact | CountedFact, string>
