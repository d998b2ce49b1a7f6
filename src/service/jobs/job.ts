import type { Preview } from '../../model/preview.ts'
import { hostKeyOfLink } from '../../net/host-key.ts'
import { withoutCredentials } from '../../text/links/credentials.ts'

/** Of `Order` and `Progress` as they are stored. A later release must read every earlier format. */
export const JOB_FORMAT = 1

export const DEFAULT_PRIORITY = 100
/** BullMQ's limit, kept on SQLite too. */
export const LOWEST_PRIORITY = 2 ** 21 - 1

/** What was asked for. It never changes. */
export interface JobOrder {
  format: number
  url: string
  options: Readonly<Record<string, unknown>>
  priority: number
  /** A digest of the API key, or empty. */
  owner: string
  webhook?: { url: string; secret: string }
  /** A caller's own parameters, which are only handed back. */
  params?: Readonly<Record<string, unknown>>
  createdAt: number
}

export interface JobError {
  code: string
  message: string
  status?: number
}

export interface JobProgress {
  /** Tries that have come to an end. */
  attempts: number
  /** When the next step may begin. */
  dueAt?: number
  /** Where the link was found to lead, and whose places it takes. */
  site?: string
  /** Set once the preview is made or given up. The webhook may still be to call. */
  outcome?: 'done' | 'failed'
  finishedAt?: number
  result?: Preview
  /** Of the last try. */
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

/** Nothing is left to do for it. */
export const isClosed = ({ outcome, delivery }: JobProgress): boolean =>
  outcome !== undefined && delivery?.state !== 'pending'

/** The site that the job's next step will call. */
export const nextSiteOf = ({ order, progress }: Omit<Job, 'id'>): string =>
  progress.outcome && order.webhook ? hostKeyOfLink(order.webhook.url) : (progress.site ?? hostKeyOfLink(order.url))

export function stateOf({ outcome, dueAt = 0 }: JobProgress, isActive: boolean): JobState {
  return outcome ?? (isActive ? 'active' : dueAt > Date.now() ? 'delayed' : 'waiting')
}

const toIsoTime = (time: number | undefined): string | undefined => (time ? new Date(time).toISOString() : undefined)

/** What a caller is shown. Options and the webhook's address may hold secrets, and stay out. */
export function toPublicJob({ id, order, progress }: Job, state: JobState): object {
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
    result: progress.result,
    error: state === 'failed' ? progress.error : undefined,
    lastError: state === 'failed' ? undefined : progress.error,
    webhook: progress.delivery,
  }
}
