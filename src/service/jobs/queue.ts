import type { Job, JobProgress, JobState } from './job.ts'

export interface StoredJob extends Job {
  state: JobState
}

/**
 * Does a job's next step, and never rejects. `interruptions` counts the times that a process died holding the job.
 * `moveTo` asks for a place at the site that the link turns out to lead to.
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
  /** Some worker has a job in hand, or has just had one. */
  hasActiveWorker: boolean
  /** How many jobs have ever failed for good, by code. */
  failures: Record<string, number>
}

export class QueueFull extends Error {}

export interface WorkOptions {
  concurrency: number
  perSite: number
  /** A job whose worker has given no sign for this many milliseconds goes to another. */
  lease: number
}

export interface QueueOptions {
  /** Milliseconds for which a closed job is kept. */
  retention: number
  /** The most jobs that are not closed. */
  maxOpen?: number
  /** Told of trouble with the store that the queue gets over by itself. */
  onError(error: unknown): void
}

/** Where jobs are kept and handed out, each at least once: by priority, and among equals the oldest first. */
export interface JobQueue {
  /** Gives their ids, in order, once they are stored. Takes all or, with `QueueFull`, none. */
  add(jobs: readonly Omit<Job, 'id'>[]): Promise<string[]>
  get(id: string): Promise<StoredJob | undefined>
  /** One state after another. Of finished jobs, the latest comes first. */
  list(owner: string, states: readonly JobState[], page: Pagination): Promise<StoredJob[]>
  /** False while a worker has it in hand. */
  remove(id: string): Promise<boolean>
  state(): Promise<QueueState>
  /** Rejects if the store would not take a job now. */
  checkWritable(): Promise<void>
  /** Begins a failed job anew. False unless it had failed and was closed. */
  retry(id: string): Promise<boolean>
  /** Runs `step` on each job whenever it is due, until its progress is closed. */
  work(step: JobStep, options: WorkOptions): Promise<void>
  /** Lets the steps under way end, and stores what came of them. */
  close(): Promise<void>
}
