import type { FieldName, FieldValues, Preview } from './preview.ts'

/**
 * Where a claim stands against the page's own tags: the `caller`'s word beats everything, `ahead` beats the
 * page, and `behind` beats only what is guessed from the page's content.
 */
export type Rank = 'caller' | 'preferred' | 'fallback'

/** The parts of a preview that have one source only, so that nothing is chosen. */
export type Extras = Partial<Omit<Preview, keyof FieldValues | 'url' | 'requestedUrl' | 'warnings' | 'sources'>>

/** What a site's file knows of its pages, in place of the general rules' suspicions. */
export interface SiteHints {
  /** The words and addresses that the site gives where it has nothing of the page's own. */
  placeholders?: Partial<Record<FieldName, RegExp>>
  /** Fields that the page's layout would mislead about, as a list of related accounts does about its authors. */
  neverGuessed?: readonly FieldName[]
}

/** What a reader other than the page's says about a link. Within a rank, the earlier claim wins. */
export interface Claim {
  source: string
  rank: Rank
  values: Partial<FieldValues>
  extras?: Extras
  hints?: SiteHints
}
