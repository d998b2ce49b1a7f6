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

/** Errors are logged at most this often, because during an outage every job and timer reports the same one. */
const ERROR_LOG_INTERVAL = 10_000

/** The parts of the service that jobs use. */
export interface JobDependencies {
  settings: OptionValues<typeof jobSettings> & { redis?: string; maxPerSite: number }
  log: Logger
  database?: Database
  redis?: Redis
  preview(
    link: string,
    options: JobOrder['options'],
    previewOptions: { onHostChange(site: string): void; internalSettings: { signal: AbortSignal } },
  ): Promise<{ preview: Preview }>
  request: GuardedRequest
  onClose(step: () => unknown): void
}

/** Opens the SQLite or Redis queue, depending on the settings. It closes when the service does. */
export async function openQueue({ settings, log, database, redis, onClose }: JobDependencies): Promise<JobQueue> {
  let quietUntil = 0
  const onError = (err: unknown): void => {
    if (Date.now() < quietUntil) return
    quietUntil = Date.now() + ERROR_LOG_INTERVAL
    log.warn({ err }, 'The job store failed. Jobs will resume when it recovers.')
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
  // One site may use at most half of the worker's concurrency, rounded up, so that it cannot starve the others.
  const perSite = Math.min(maxPerSite, Math.ceil(jobConcurrency / 2))
  return queue.work(step, { concurrency: jobConcurrency, perSite, lease: jobLease })
}
