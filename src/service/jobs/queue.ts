import type { Job, JobState, Progress } from './job.ts'

export interface StoredJob extends Job {
  state: JobState
}

/** Does a job's next step, and never rejects. `interruptions` counts the times that a process died holding the job. */
export type Step = (job: Job, interruptions: number) => Promise<Progress>

export interface WorkOptions {
  concurrency: number
  perSite: number
  /** A job whose worker has given no sign for this many milliseconds goes to another. */
  lease: number
}

export interface QueueOptions {
  /** Milliseconds for which a closed job is kept. */
  keep: number
  /** Told of trouble with the store that the queue gets over by itself. */
  onError(error: unknown): void
}

/** Where jobs are kept and handed out, each at least once: by priority, and among equals the oldest first. */
export interface JobQueue {
  /** Gives their ids, in order, once they are stored. */
  add(jobs: readonly Omit<Job, 'id'>[]): Promise<string[]>
  get(id: string): Promise<StoredJob | undefined>
  /** The latest first. */
  failed(owner: string, page: { offset: number; limit: number }): Promise<StoredJob[]>
  /** Begins a failed job anew. False unless it had failed and was closed. */
  retry(id: string): Promise<boolean>
  /** Runs `step` on each job whenever it is due, until its progress is closed. */
  work(step: Step, options: WorkOptions): Promise<void>
  /** Lets the steps under way end, and stores what came of them. */
  close(): Promise<void>
}
