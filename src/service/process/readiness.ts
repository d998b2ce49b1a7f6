import { messageOf } from '../../model/errors.ts'
import { importsBroken } from '../../model/package/lazy-import.ts'
import type { JobQueue } from '../jobs/queue.ts'
import type { Service } from '../service.ts'

export interface ReadinessFailure {
  check: 'store' | 'cache' | 'jobs' | 'code'
  message: string
}

/** The result is cached, because the route is public and each check writes to the store. */
const RESULT_TTL = 500
/** A running worker claims a new job well within this many milliseconds. */
const MAX_UNCLAIMED_WAIT = 3000

export const NEEDS_RESTART: string = "Some of Descry's code failed to load for lack of file descriptors. Restart it."

async function runChecks(service: Service, queue: JobQueue): Promise<ReadinessFailure[]> {
  if (importsBroken.aborted) return [{ check: 'code', message: NEEDS_RESTART }]
  const store = service.redis ? 'Redis' : 'The SQLite file'
  const [queueWrite, cacheWrite] = await Promise.allSettled([queue.checkWritable(), service.cache.isWritten()])
  if (queueWrite.status === 'rejected')
    return [{ check: 'store', message: `${store} cannot be written: ${messageOf(queueWrite.reason)}` }]
  const failures: ReadinessFailure[] = []
  if (cacheWrite.status === 'rejected' || !cacheWrite.value)
    failures.push({ check: 'cache', message: "The cache's store cannot be written." })
  const { counts, longestWait, hasActiveWorker } = await queue.state()
  if (!hasActiveWorker && longestWait > MAX_UNCLAIMED_WAIT) {
    const waiting = `${counts.waiting} jobs have waited up to ${Math.round(longestWait / 1000)} s`
    failures.push({ check: 'jobs', message: `${waiting}, and no worker is running them. Start descry worker.` })
  }
  return failures
}

/** Returns a function that lists the failed readiness checks. Concurrent calls share one run (single-flight). */
export function createReadinessCheck(service: Service, queue: JobQueue): () => Promise<ReadinessFailure[]> {
  let latest: Promise<ReadinessFailure[]> | undefined
  return () => {
    latest ??= runChecks(service, queue)
      .catch((error: unknown): ReadinessFailure[] => [
        { check: 'store', message: `The store cannot be read: ${messageOf(error)}` },
      ])
      .finally(() => setTimeout(() => (latest = undefined), RESULT_TTL).unref())
    return latest
  }
}
