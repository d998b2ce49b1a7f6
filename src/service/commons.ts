import { createLimiter, type Limiter, type LimiterOptions } from '../cache/limiter.ts'
import { type PlaceSource, Places } from '../cache/places.ts'
import { memoryLedger, type SiteLedger } from '../net/manners/ledger.ts'
import type { ServiceSettings } from './settings.ts'

/** What is counted once for a whole service, however many processes it has. */
export interface Commons {
  places: PlaceSource
  /** For counts that are not on Redis. */
  limiter(options: LimiterOptions): Limiter
  book: SiteLedger['book']
}

export const ownCommons = ({ maxPerSite, maxConcurrent }: ServiceSettings): Commons => ({
  places: new Places(maxPerSite, maxConcurrent),
  limiter: createLimiter,
  book: memoryLedger().book,
})
