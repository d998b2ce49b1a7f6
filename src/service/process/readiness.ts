import { messageOf } from '../../model/errors.ts'
import type { JobQueue } from '../jobs/queue.ts'
import type { Service } from '../service.ts'

export interface ReadinessFailure {
  check: 'store' | 'cache' | 'jobs'
  message: string
}

/** Anyone may ask, and asking writes. */
const FRESH_FOR = 500
/** A worker finds a new job well within this. */
const TIME_TO_BEGIN = 3000

async function faultsOf(service: Service, queue: JobQueue): Promise<ReadinessFailure[]> {
  const store = service.redis ? 'Redis' : 'The SQLite file'
  const [takesJobs, takesPreviews] = await Promise.allSettled([queue.checkWritable(), service.cache.isWritten()])
  if (takesJobs.status === 'rejected')
    return [{ check: 'store', message: `${store} cannot be written: ${messageOf(takesJobs.reason)}` }]
  const faults: ReadinessFailure[] = []
  if (takesPreviews.status === 'rejected' || !takesPreviews.value)
    faults.push({ check: 'cache', message: "The cache's store cannot be written." })
  const { counts, longestWait, hasActiveWorker: isWorked } = await queue.state()
  if (!isWorked && longestWait > TIME_TO_BEGIN) {
    const waiting = `${counts.waiting} jobs have waited up to ${Math.round(longestWait / 1000)} s`
    faults.push({ check: 'jobs', message: `${waiting}, and no worker takes them. Start descry worker.` })
  }
  return faults
}

/** Gives what keeps the service from doing all of its work. */
export function createReadinessCheck(service: Service, queue: JobQueue): () => Promise<ReadinessFailure[]> {
  let latest: Promise<ReadinessFailure[]> | undefined
  return () => {
    latest ??= faultsOf(service, queue)
      .catch((error: unknown): ReadinessFailure[] => [
        { check: 'store', message: `It cannot be read: ${messageOf(error)}` },
      ])
      .finally(() => setTimeout(() => (latest = undefined), FRESH_FOR).unref())
    return latest
  }
}
