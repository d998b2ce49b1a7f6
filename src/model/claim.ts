import type { FieldName, FieldValues, Preview } from './preview.ts'

/**
 * How a claim ranks against the page's own tags. A `caller` claim beats everything, a `preferred` one beats the page,
 * and a `fallback` one beats only what is guessed from the page's content.
 */
export type Rank = 'caller' | 'preferred' | 'fallback'

/** The parts of a preview that have only one source, so that no field has to choose between candidates. */
export type Extras = Partial<Omit<Preview, keyof FieldValues | 'url' | 'requestedUrl' | 'warnings' | 'sources'>>

/** CSS selectors for the posts of a site's threads. All but `post` are matched inside a post. */
export interface ThreadMarkup {
  post: string
  body: string
  /** Leave this and `date` out if the general rules find them. */
  author?: string
  date?: string
  /** An element whose `indent` attribute gives the depth of a reply, if replies are not nested in the markup. */
  indent?: string
}

/** What a site's file knows about the site's pages that the general rules cannot know. */
export interface SiteHints {
  /** Matches the default text or URL that the site serves when a page has no value of its own. */
  placeholders?: Partial<Record<FieldName, RegExp>>
  /** Fields that must not be guessed from the layout. For example, a list of related accounts looks like a byline. */
  neverGuessed?: readonly FieldName[]
  thread?: ThreadMarkup
}

/** What a source other than the page says about a link. Within a rank, the earlier claim wins. */
export interface Claim {
  source: string
  rank: Rank
  values: Partial<FieldValues>
  extras?: Extras
  hints?: SiteHints
}
