import type { Job as BullJob } from 'bullmq'
import type { Job, JobOrder, JobProgress } from '../job.ts'

/** The Redis key names in this file are part of the stored format, as is the shape of `BullJobData`. */
export const QUEUE = { name: 'jobs', prefix: 'descry' }
/** A sorted set whose members are `site priority id`. See `ParkedJobs`. */
export const PARKED_KEY = 'descry:parked-jobs'
/** A sorted set of job ids, scored by failure time. It may include jobs that have since been retried or expired. */
export const failedKey = (owner: string): string => `descry:failed-jobs:${owner}`
/** A sorted set of the jobs that are done but whose webhook is still pending. */
export const DELIVERING_KEY = 'descry:delivering-jobs'
/** A hash that counts failed jobs by error code. */
export const FAILURES_KEY = 'descry:job-failures'
/** This key exists while any worker is running a job, and for a few seconds afterwards. */
export const HEARTBEAT_KEY = 'descry:jobs-worked'

export interface BullJobData {
  order: JobOrder
  progress: JobProgress
  /** BullMQ's `attemptsMade` when `progress` was written. If the two differ, the job has been retried since. */
  round: number
  /** BullMQ's `stalledCounter` when this round began. */
  stallsBefore: number
}

/** BullMQ sees every closed job as `completed`, even a failed one, so one atomic move stores its final progress. */
export type BullEntry = BullJob<BullJobData, JobProgress | null>

export const isRetried = (entry: BullEntry): boolean => entry.attemptsMade !== entry.data.round

export function jobFromEntry(entry: BullEntry): Job {
  const { order, progress } = entry.data
  return { id: String(entry.id), order, progress: entry.returnvalue ?? (isRetried(entry) ? { attempts: 0 } : progress) }
}
