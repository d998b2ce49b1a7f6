import { createLimiter, type Limiter, type LimiterOptions } from '../cache/rate-limiter.ts'
import { HostLimiter, type PermitSource } from '../net/politeness/host-limiter.ts'
import { type HostState, memoryHostState } from '../net/politeness/host-state.ts'
import type { ServiceSettings } from './settings.ts'

/** The limits that apply to a service as a whole, however many processes it has. */
export interface SharedLimits {
  hostLimiter: PermitSource
  /** Creates a limiter for counts that are not kept on Redis. */
  createRateLimiter(options: LimiterOptions): Limiter
  reserveRequest: HostState['reserve']
}

export const createLocalLimits = ({ maxPerSite, maxConcurrent }: ServiceSettings): SharedLimits => ({
  hostLimiter: new HostLimiter(maxPerSite, maxConcurrent),
  createRateLimiter: createLimiter,
  reserveRequest: memoryHostState().reserve,
})
