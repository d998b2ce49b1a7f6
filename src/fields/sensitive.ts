import { isAdultRating } from '../readers/html/metadata/rating.ts'
import type { Field } from './field.ts'
import { onPage } from './shared/sources.ts'

/** Only the publisher's own rating counts. An unrated page is not known to be safe, so it gets no value. */
export const sensitive: Field<boolean> = {
  declared: [
    onPage('meta:rating', (page) => [page.meta('rating').some(isAdultRating) || undefined]),
    onPage('mixi:content-rating', (page) => [page.meta('mixi:content-rating').includes('1') || undefined]),
  ],
  clean: (value) => (typeof value === 'boolean' ? value : undefined),
}
