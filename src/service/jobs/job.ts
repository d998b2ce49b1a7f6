import { hostKeyOfLink } from '../../net/host-key.ts'
import { withoutCredentials } from '../../text/links/credentials.ts'
import { fromStoredResult, type StoredResult } from './result.ts'

export const DEFAULT_PRIORITY = 100
/** This is BullMQ's limit. The SQLite queue uses it too. */
export const LOWEST_PRIORITY = 2 ** 21 - 1

/** The caller's request. It never changes once it is stored. */
export interface JobOrder {
  /** The oldest format of worker that can run the job. See `format.ts`. */
  format: number
  url: string
  options: Readonly<Record<string, unknown>>
  priority: number
  /** A digest of the API key, or an empty string if the service has no keys. */
  owner: string
  webhook?: { url: string; secret: string }
  /** The caller's custom parameters. They are returned with the job and are not otherwise used. */
  params?: Readonly<Record<string, unknown>>
  createdAt: number
}

export interface JobError {
  code: string
  message: string
  status?: number
}

export interface JobProgress extends StoredResult {
  /** The number of finished attempts. */
  attempts: number
  /** The earliest time at which the next step may start. */
  dueAt?: number
  /** The site that the link redirects to, once that is known. The job then counts against that site's limit. */
  site?: string
  /** This is set once the preview has succeeded or failed permanently. The webhook may still be pending. */
  outcome?: 'done' | 'failed'
  finishedAt?: number
  /** The error of the last attempt. */
  error?: JobError
  delivery?: { state: 'pending' | 'delivered' | 'failed'; attempts: number; error?: JobError }
}

export interface Job {
  id: string
  order: JobOrder
  progress: JobProgress
}

export const JOB_STATES = ['active', 'waiting', 'delayed', 'failed', 'done'] as const

export type JobState = (typeof JOB_STATES)[number]

/** A job is closed when it has an outcome and no webhook is pending. */
export const isClosed = ({ outcome, delivery }: JobProgress): boolean =>
  outcome !== undefined && delivery?.state !== 'pending'

/** The site that the job's next step will call. */
export const nextSiteOf = ({ order, progress }: Omit<Job, 'id'>): string =>
  progress.outcome && order.webhook ? hostKeyOfLink(order.webhook.url) : (progress.site ?? hostKeyOfLink(order.url))

export function stateOf({ outcome, dueAt = 0 }: JobProgress, isActive: boolean): JobState {
  return outcome ?? (isActive ? 'active' : dueAt > Date.now() ? 'delayed' : 'waiting')
}

const toIsoTime = (time: number | undefined): string | undefined => (time ? new Date(time).toISOString() : undefined)

/** Returns the job as callers see it. The options and the webhook URL are omitted because they may hold secrets. */
export async function toPublicJob({ id, order, progress }: Job, state: JobState): Promise<object> {
  return {
    id,
    state,
    url: withoutCredentials(order.url),
    priority: order.priority,
    params: order.params,
    attempts: progress.attempts + (state === 'active' ? 1 : 0),
    createdAt: toIsoTime(order.createdAt),
    dueAt: state === 'delayed' ? toIsoTime(progress.dueAt) : undefined,
    finishedAt: toIsoTime(progress.finishedAt),
    result: await fromStoredResult(progress),
    error: state === 'failed' ? progress.error : undefined,
    lastError: state === 'failed' ? undefined : progress.error,
    webhook: progress.delivery,
  }
}
