import type { Logger } from 'pino'
import { DescryError } from '../../model/errors.ts'
import { DAY, HOUR, MINUTE } from '../../model/options/cache.ts'
import type { Preview } from '../../model/preview.ts'
import { isTransient as mayPassAtSite } from '../../net/errors.ts'
import { ThrottledError } from '../../net/politeness/throttle.ts'
import { JOB_FORMAT, type Job, type JobError, type JobOrder, type JobProgress, nextSiteOf, stateOf } from './job.ts'
import type { JobStep } from './queue.ts'
import { callWebhook, type GuardedRequest } from './webhook.ts'

const LONGEST_BACKOFF = HOUR
const LONGEST_RETRY_AFTER = DAY
/** Past this, the job itself is the likely cause, and would go on taking workers down. */
const MOST_INTERRUPTIONS = 10

const INTERRUPTED: JobError = {
  code: 'interrupted',
  message: `A worker died on this job more than ${MOST_INTERRUPTIONS} times. See the workers' log, then retry it.`,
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
  /** Milliseconds before the second try. */
  backoff: number
}

interface FailedAttempt {
  error: JobError
  /** Missing if there is to be no further try. */
  dueAt?: number
}

const mayPass = (error: JobError): boolean => error.code === 'internal' || mayPassAtSite(error)

/** A receiver that is being deployed or mended may answer anything. Only 410 says to stop. */
const mayPassAtWebhook = (error: JobError): boolean => (error.status ? error.status !== 410 : mayPass(error))

/** One try at a job's preview, or, once that has an outcome, at its webhook. Each writes a line to the log. */
export function createJobStep({ preview, request, log, attempts: allowed, backoff }: JobStepOptions): JobStep {
  function setback(job: Job, cause: unknown, attempts: number, isPassing: typeof mayPass): FailedAttempt {
    const known = cause instanceof DescryError ? cause : undefined
    if (!known) log.error({ job: job.id, err: cause }, 'a job met a fault')
    const error = known?.toJSON() ?? INTERNAL
    if (attempts >= allowed || !isPassing(error)) return { error }
    const pause = Math.min(backoff * 2 ** (attempts - 1), LONGEST_BACKOFF) * (1 + Math.random() / 4)
    const asked = Math.min(known?.retryAfter ?? 0, LONGEST_RETRY_AFTER)
    return { error, dueAt: Date.now() + Math.ceil(Math.max(pause, asked)) }
  }

  async function tryPreview(job: Job, isHopeless: boolean, moveTo: (site: string) => boolean): Promise<JobProgress> {
    const attempts = job.progress.attempts + 1
    const finish = (ending: Partial<JobProgress>): JobProgress => ({
      attempts,
      ...ending,
      finishedAt: Date.now(),
      delivery: job.order.webhook && { state: 'pending', attempts: 0 },
    })
    if (isHopeless) return finish({ outcome: 'failed', error: INTERRUPTED })
    const leaving = new AbortController()
    let { site } = job.progress
    const onMove = (next: string): void => {
      // One that has waited in that site's line holds a place there already.
      if (job.progress.site || leaving.signal.aborted) return
      site = next
      if (!moveTo(next)) leaving.abort()
    }
    try {
      return finish({ outcome: 'done', result: await preview(job.order, onMove, leaving.signal) })
    } catch (cause) {
      // In neither case has the site been asked, so no try is used up.
      if (leaving.signal.aborted) return { ...job.progress, site }
      if (cause instanceof ThrottledError) {
        const dueAt = Date.now() + Math.ceil(cause.retryAfter * (1 + Math.random() / 4))
        return { ...job.progress, error: cause.toJSON(), site, dueAt }
      }
      const { error, dueAt } = setback(job, cause, attempts, mayPass)
      return dueAt ? { attempts, error, dueAt, site } : finish({ outcome: 'failed', error })
    }
  }

  async function tryWebhook(job: Job): Promise<JobProgress> {
    const attempts = (job.progress.delivery?.attempts ?? 0) + 1
    try {
      await callWebhook(job, request)
      return { ...job.progress, dueAt: undefined, delivery: { state: 'delivered', attempts } }
    } catch (cause) {
      const { error, dueAt } = setback(job, cause, attempts, mayPassAtWebhook)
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
    const progress = await (isWebhook ? tryWebhook(job) : tryPreview(job, interruptions > MOST_INTERRUPTIONS, moveTo))
    const delivery = isWebhook ? progress.delivery : undefined
    const { attempts, error } = delivery ?? progress
    const state = delivery?.state ?? stateOf(progress, false)
    // The site stands for the link, whose path and query may hold a secret.
    const line = { job: job.id, site: nextSiteOf(job), state, attempts, ms: Math.round(performance.now() - start) }
    log.info({ ...line, code: error?.code, status: error?.status }, isWebhook ? 'webhook' : 'job')
    return progress
  }
}
