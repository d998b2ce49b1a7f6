import type { Logger } from 'pino'
import { DescryError } from '../../model/errors.ts'
import { DAY, HOUR, MINUTE } from '../../model/options/cache.ts'
import type { Preview } from '../../model/preview.ts'
import { isTransient } from '../../net/errors.ts'
import { OverloadedError } from '../../net/overloaded-error.ts'
import { ThrottledError } from '../../net/politeness/throttle.ts'
import { JOB_FORMAT } from './format.ts'
import { type Job, type JobError, type JobOrder, type JobProgress, nextSiteOf, stateOf } from './job.ts'
import type { JobStep } from './queue.ts'
import { toStoredResult } from './result.ts'
import { callWebhook, type GuardedRequest } from './webhook.ts'

const MAX_BACKOFF = HOUR
const MAX_RETRY_AFTER = DAY
/** After this many interruptions, the job itself is the likely cause and would go on crashing workers. */
const MAX_INTERRUPTIONS = 10

const INTERRUPTED: JobError = {
  code: 'interrupted',
  message: `A worker died on this job more than ${MAX_INTERRUPTIONS} times. See the workers' log, then retry it.`,
}
const INTERNAL: JobError = {
  code: 'internal',
  message: "The worker failed. Its log has the cause, under the job's id.",
}

export interface JobStepOptions {
  preview(order: JobOrder, onMove: (site: string) => void, signal: AbortSignal): Promise<Preview>
  request: GuardedRequest
  log: Pick<Logger, 'info' | 'warn' | 'error'>
  attempts: number
  /** The delay before the second attempt, in milliseconds. It doubles for each later one. */
  backoff: number
}

interface FailedAttempt {
  error: JobError
  /** It is absent if there will be no further attempt. */
  dueAt?: number
}

const isRetryable = (error: JobError): boolean => error.code === 'internal' || isTransient(error)

/** A receiver that is being deployed or repaired may answer with any status, so only 410 stops the retries. */
const isWebhookRetryable = (error: JobError): boolean => (error.status ? error.status !== 410 : isRetryable(error))

/** A step is one attempt at a job's preview or, once that has finished, at its webhook. Each step logs one line. */
export function createJobStep({ preview, request, log, attempts: maxAttempts, backoff }: JobStepOptions): JobStep {
  function failAttempt(job: Job, cause: unknown, attempts: number, mayRetry: typeof isRetryable): FailedAttempt {
    const known = cause instanceof DescryError && cause.code !== 'internal' ? cause : undefined
    if (!known) log.error({ job: job.id, err: cause }, 'A job failed because of an internal error.')
    const error = known?.toJSON() ?? INTERNAL
    if (attempts >= maxAttempts || !mayRetry(error)) return { error }
    const pause = Math.min(backoff * 2 ** (attempts - 1), MAX_BACKOFF) * (1 + Math.random() / 4)
    const asked = Math.min(known?.retryAfter ?? 0, MAX_RETRY_AFTER)
    return { error, dueAt: Date.now() + Math.ceil(Math.max(pause, asked)) }
  }

  async function tryPreview(job: Job, keepsCrashing: boolean, moveTo: (site: string) => boolean): Promise<JobProgress> {
    const attempts = job.progress.attempts + 1
    const finish = (ending: Partial<JobProgress>): JobProgress => ({
      attempts,
      ...ending,
      finishedAt: Date.now(),
      delivery: job.order.webhook && { state: 'pending', attempts: 0 },
    })
    if (keepsCrashing) return finish({ outcome: 'failed', error: INTERRUPTED })
    const requeue = new AbortController()
    let { site } = job.progress
    const onMove = (next: string): void => {
      // A job that has already waited in the new site's queue holds a permit for it.
      if (job.progress.site || requeue.signal.aborted) return
      site = next
      if (!moveTo(next)) requeue.abort()
    }
    try {
      const result = await preview(job.order, onMove, requeue.signal)
      return finish({ outcome: 'done', ...(await toStoredResult(result, job.order.format)) })
    } catch (cause) {
      // In these cases the site is not at fault, so no attempt is used up.
      if (requeue.signal.aborted) return { ...job.progress, site }
      if (cause instanceof ThrottledError || cause instanceof OverloadedError) {
        const dueAt = Date.now() + Math.ceil(cause.retryAfter * (1 + Math.random() / 4))
        return { ...job.progress, error: cause.toJSON(), site, dueAt }
      }
      const { error, dueAt } = failAttempt(job, cause, attempts, isRetryable)
      return dueAt ? { attempts, error, dueAt, site } : finish({ outcome: 'failed', error })
    }
  }

  async function tryWebhook(job: Job): Promise<JobProgress> {
    const attempts = (job.progress.delivery?.attempts ?? 0) + 1
    try {
      await callWebhook(job, request)
      return { ...job.progress, dueAt: undefined, delivery: { state: 'delivered', attempts } }
    } catch (cause) {
      const { error, dueAt } = failAttempt(job, cause, attempts, isWebhookRetryable)
      return { ...job.progress, dueAt, delivery: { state: dueAt ? 'pending' : 'failed', attempts, error } }
    }
  }

  return async (job, interruptions, moveTo) => {
    if (job.order.format > JOB_FORMAT) {
      log.warn({ job: job.id }, 'This job was stored by a newer Descry, and is left for one. Upgrade this worker.')
      return { ...job.progress, dueAt: Date.now() + MINUTE }
    }
    const start = performance.now()
    const isWebhook = job.progress.outcome !== undefined
    const progress = await (isWebhook ? tryWebhook(job) : tryPreview(job, interruptions > MAX_INTERRUPTIONS, moveTo))
    const delivery = isWebhook ? progress.delivery : undefined
    const { attempts, error } = delivery ?? progress
    const state = delivery?.state ?? stateOf(progress, false)
    // The log names only the site, because the link's path and query may hold a secret.
    const line = { job: job.id, site: nextSiteOf(job), state, attempts, ms: Math.round(performance.now() - start) }
    log.info({ ...line, code: error?.code, status: error?.status }, isWebhook ? 'webhook' : 'job')
    return progress
  }
}
