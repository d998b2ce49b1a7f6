import type { Redis } from 'ioredis'
import type { Logger } from 'pino'
import type { Database } from '../../cache/stores/sqlite.ts'
import type { OptionValues } from '../../model/options/index.ts'
import { missingPeer } from '../../model/package/peers.ts'
import type { Preview } from '../../model/preview.ts'
import type { JobOrder } from './job.ts'
import type { JobQueue } from './queue.ts'
import { findDurabilityWarnings } from './redis/durability.ts'
import type { jobSettings } from './settings.ts'
import { sqliteQueue } from './sqlite/queue.ts'
import { createJobStep } from './step.ts'
import type { GuardedRequest } from './webhook.ts'

/** While a store is away, every job and timer meets the same error. */
const ERROR_LOG_INTERVAL = 10_000

/** What jobs need of the service. */
export interface JobDependencies {
  settings: OptionValues<typeof jobSettings> & { redis?: string; maxPerSite: number }
  log: Logger
  database?: Database
  redis?: Redis
  preview(
    link: string,
    options: JobOrder['options'],
    how: { onHostChange(site: string): void; internalSettings: { signal: AbortSignal } },
  ): Promise<{ preview: Preview }>
  request: GuardedRequest
  onClose(step: () => unknown): void
}

/** The queue that the settings name. It closes with the host. */
export async function openQueue({ settings, log, database, redis, onClose }: JobDependencies): Promise<JobQueue> {
  let quietUntil = 0
  const onError = (err: unknown): void => {
    if (Date.now() < quietUntil) return
    quietUntil = Date.now() + ERROR_LOG_INTERVAL
    log.warn({ err }, 'The store of jobs is in trouble. Work goes on once it is back.')
  }
  const options = { retention: settings.jobTtl, maxOpen: settings.maxJobs, onError }
  const openRedisQueue = async (url = ''): Promise<JobQueue> => {
    const { redisQueue } = await import('./redis/queue.ts').catch(missingPeer('bullmq', 'A queue on Redis'))
    return redisQueue(url, options)
  }
  const queue = await (database ? sqliteQueue(database, options) : openRedisQueue(settings.redis))
  onClose(() => queue.close())
  for (const warning of redis ? await findDurabilityWarnings(redis) : []) log.warn(warning)
  return queue
}

export function startQueueWorker(queue: JobQueue, service: JobDependencies): Promise<void> {
  const { jobAttempts, jobBackoff, jobConcurrency, jobLease, maxPerSite } = service.settings
  const step = createJobStep({
    preview: async ({ url, options }, onHostChange, signal) =>
      (await service.preview(url, options, { onHostChange, internalSettings: { signal } })).preview,
    request: service.request,
    log: service.log,
    attempts: jobAttempts,
    backoff: jobBackoff,
  })
  // However few the places, one site cannot take them all.
  const perSite = Math.min(maxPerSite, Math.ceil(jobConcurrency / 2))
  return queue.work(step, { concurrency: jobConcurrency, perSite, lease: jobLease })
}
