/** Maps each fact's name, which never changes, to its English label. docs/sites.md describes each fact. */
export const FACT_LABELS = {
  state: 'State',
  stars: 'Stars',
  forks: 'Forks',
  language: 'Language',
  license: 'License',
  additions: 'Additions',
  deletions: 'Deletions',
  files: 'Files',
  size: 'Size',
  score: 'Score',
  comments: 'Comments',
  answers: 'Answers',
  replies: 'Replies',
  likes: 'Likes',
  reposts: 'Reposts',
  views: 'Views',
  followers: 'Followers',
  posts: 'Posts',
  community: 'Community',
  tags: 'Tags',
  link: 'Link',
  rating: 'Rating',
  ratings: 'Ratings',
  brand: 'Brand',
  time: 'Time',
  servings: 'Servings',
  starts: 'Starts',
  place: 'Place',
  journal: 'Journal',
  doi: 'DOI',
  citations: 'Citations',
  readingTime: 'Reading time',
  other: '',
} as const

export type FactName = keyof typeof FACT_LABELS

/** A labelled value that a chat app shows under a link, such as `{ name: 'stars', label: 'Stars', value: 4120 }`. */
export interface Fact {
  /** A stable name for programs to match on. It is `other` if only the page's own label identifies the value. */
  name: string
  /** The label to show to people. */
  label: string
  /** The value. Counts and ratings are numbers. */
  value: string | number
}

export type FactValues = Partial<Record<FactName, string | number | undefined>>

/** Returns the facts that have a value, in the order given. */
export const factsOf = (values: FactValues): Fact[] =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : { name, label: FACT_LABELS[name as FactName], value },
  )
