import { createHmac } from 'node:crypto'
import { DescryError } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import { retryAfterOf } from '../../net/errors.ts'
import type { RequestOptions } from '../../net/fetcher.ts'
import { type Job, toPublicJob } from './job.ts'

/** Makes one request through the SSRF guard, with the operator's settings. */
export type GuardedRequest = <T>(url: URL, request: RequestOptions, use: (reply: Resource) => Promise<T>) => Promise<T>

const SECRET_PREFIX = 'whsec_'

export const webhookSigningKey = (secret: string): Buffer =>
  secret.startsWith(SECRET_PREFIX) ? Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64') : Buffer.from(secret)

/** Posts the job's outcome, signed as the Standard Webhooks specification says. Rejects unless the status is 2xx. */
export async function callWebhook(job: Job, request: GuardedRequest): Promise<void> {
  const { webhook } = job.order
  const { outcome, finishedAt = 0 } = job.progress
  if (!webhook || !outcome) return
  // The id is the same on every attempt, so that the receiver can detect duplicates.
  const id = `job_${job.id}_${finishedAt}`
  const data = await toPublicJob({ ...job, progress: { ...job.progress, delivery: undefined } }, outcome)
  const body = JSON.stringify({ type: `job.${outcome}`, timestamp: new Date(finishedAt).toISOString(), data })
  const timestamp = String(Math.floor(Date.now() / 1000))
  const signature = createHmac('sha256', webhookSigningKey(webhook.secret))
    .update(`${id}.${timestamp}.${body}`)
    .digest('base64')
  const headers = {
    accept: '*/*',
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature}`,
  }
  const options: RequestOptions = { method: 'POST', headers, body, redirect: 'manual', retries: 0 }
  await request(new URL(webhook.url), options, async ({ status, headers }) => {
    if (status >= 200 && status < 300) return
    const remedy = status < 400 ? 'Redirects are not followed: give the final address.' : 'It must answer with a 2xx.'
    const message = `The webhook answered with status ${status}. ${remedy}`
    throw new DescryError('http_status', message, { status, retryAfter: retryAfterOf(headers) })
  })
}
