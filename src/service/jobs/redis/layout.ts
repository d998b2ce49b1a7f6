import type { Job as BullJob } from 'bullmq'
import type { Job, JobOrder, JobProgress } from '../job.ts'

/** Where jobs lie in Redis. Like the shape of `Data`, these names are part of the stored format. */
export const QUEUE = { name: 'jobs', prefix: 'descry' }
/** A sorted set of `site priority id`: see `Parking`. */
export const PARKED_KEY = 'descry:parked-jobs'
/** A sorted set of ids by the time of failure. It may list jobs that have been retried since, or have expired. */
export const failedKey = (owner: string): string => `descry:failed-jobs:${owner}`
/** A sorted set of the jobs that are done, and whose webhook is still to call. */
export const DELIVERING_KEY = 'descry:delivering-jobs'
/** A hash of how many jobs have failed, by code. */
export const FAILURES_KEY = 'descry:job-failures'
/** It is there while some worker has a job in hand, and for a moment after. */
export const HEARTBEAT_KEY = 'descry:jobs-worked'

export interface BullJobData {
  order: JobOrder
  progress: JobProgress
  /** BullMQ's count of the job's closings when `progress` was written. If that has moved on, it was retried. */
  round: number
  /** BullMQ's count of stalls when this round began. */
  stallsBefore: number
}

/** A closed job is `completed` for BullMQ, whatever its outcome, so that one atomic move stores its last progress. */
export type BullEntry = BullJob<BullJobData, JobProgress | null>

export const isRetried = (entry: BullEntry): boolean => entry.attemptsMade !== entry.data.round

export function jobFromEntry(entry: BullEntry): Job {
  const { order, progress } = entry.data
  return { id: String(entry.id), order, progress: entry.returnvalue ?? (isRetried(entry) ? { attempts: 0 } : progress) }
}
