import type { Job, JobProgress, JobState } from './job.ts'

export interface StoredJob extends Job {
  state: JobState
}

/**
 * Runs a job's next step, and never rejects. `interruptions` is the number of times that a process died while running
 * the job. If the link redirects to another site, the step calls `moveTo` to ask for a permit for that site.
 */
export type JobStep = (job: Job, interruptions: number, moveTo: (site: string) => boolean) => Promise<JobProgress>

export interface Pagination {
  offset: number
  limit: number
}

export interface QueueState {
  counts: Record<'waiting' | 'delayed' | 'active', number>
  /** Milliseconds since the oldest waiting job was due. */
  longestWait: number
  /** True if some worker is running a job or has just finished one. */
  hasActiveWorker: boolean
  /** The total number of jobs that have failed permanently, by error code. */
  failures: Record<string, number>
}

export class QueueFull extends Error {}

export interface WorkOptions {
  concurrency: number
  perSite: number
  /** If a worker does not renew a job's lease for this many milliseconds, another worker takes the job. */
  lease: number
}

export interface QueueOptions {
  /** How long a closed job is kept, in milliseconds. */
  retention: number
  /** The maximum number of jobs that are not closed. */
  maxOpen?: number
  /** Receives the store errors that the queue recovers from by itself. */
  onError(error: unknown): void
}

/** A durable queue with at-least-once delivery. Jobs run in order of priority, then oldest first. */
export interface JobQueue {
  /** Stores the jobs and returns their ids in order. If they do not all fit, it stores none and throws `QueueFull`. */
  add(jobs: readonly Omit<Job, 'id'>[]): Promise<string[]>
  get(id: string): Promise<StoredJob | undefined>
  /**
   * Lists an owner's jobs, grouped in the order of `states`. Finished jobs are listed newest first. Jobs are loaded as
   * they are consumed, because their results may be large.
   */
  list(owner: string, states: readonly JobState[], page: Pagination): AsyncIterable<StoredJob>
  /** Removes a job. Returns false if a worker is running it. */
  remove(id: string): Promise<boolean>
  state(): Promise<QueueState>
  /** Rejects if the store cannot accept a job now. */
  checkWritable(): Promise<void>
  /** Restarts a failed job. Returns false unless the job has failed and is closed. */
  retry(id: string): Promise<boolean>
  /** Starts a worker that runs `step` on each job whenever it is due, until the job is closed. */
  work(step: JobStep, options: WorkOptions): Promise<void>
  /** Waits for the running steps and stores their results. */
  close(): Promise<void>
}
