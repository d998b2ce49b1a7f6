/** Each fact's name, which never changes, and its label in English. docs/sites.md says what each holds. */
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

/** What a chat app shows under a link: `{ name: 'stars', label: 'Stars', value: 4120 }`. */
export interface Fact {
  /** For programs. It is `other` where only the page's own label says what the value is. */
  name: string
  label: string
  /** A count or a rating is a number. */
  value: string | number
}

export type FactValues = Partial<Record<FactName, string | number | undefined>>

/** The facts that have a value, in the order given. */
export const factsOf = (values: FactValues): Fact[] =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : { name, label: FACT_LABELS[name as FactName], value },
  )
