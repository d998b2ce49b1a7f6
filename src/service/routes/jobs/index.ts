import { Readable } from 'node:stream'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { DescryError } from '../../../model/errors.ts'
import { AddressGuard } from '../../../net/guard/guard.ts'
import { withoutBodies } from '../../http/bodiless.ts'
import { bodyWithoutQuery, type Query } from '../../http/parameters.ts'
import { badRequest, Problem, unavailable } from '../../http/problem.ts'
import { JSON_TYPE } from '../../http/replies.ts'
import { oldestFormatFor } from '../../jobs/format.ts'
import { isClosed, JOB_STATES, toPublicJob } from '../../jobs/job.ts'
import { startQueueWorker } from '../../jobs/open.ts'
import { type JobQueue, QueueFull, type StoredJob } from '../../jobs/queue.ts'
import type { Service } from '../../service.ts'
import { jobListJson } from './list.ts'
import { fromQueueQuery, JOB_LIST, type JobSubmission, NEW_JOBS, QUEUE_QUERY } from './parameters.ts'
import { JOB, JOB_ID, JOB_IDS, JOBS } from './schemas.ts'

/** The options are limited in size because each link's job stores its own copy. */
const MAX_OPTIONS_LENGTH = 64 * 1024
const FREE = { cost: 0 }

const ownerOf = (request: FastifyRequest): string => request.key?.id ?? ''
const conflict = (message: string): Problem => new Problem(409, 'conflict', message)

export async function jobRoutes(app: FastifyInstance, service: Service, queue: JobQueue): Promise<void> {
  const { settings, access, log } = service
  if (settings.workJobs ?? !settings.redis) app.addHook('onListen', () => startQueueWorker(queue, service))
  else log.info('Jobs wait for descry worker. To run them in this process, pass --work-jobs.')

  /** Turns a store failure or a full queue into a 503, so that the caller retries later. */
  function orUnavailable<T>(work: Promise<T>): Promise<T> {
    return work.catch((err: unknown) => {
      if (err instanceof QueueFull) {
        const message = `The queue is limited to ${settings.maxJobs} unfinished jobs. Retry later, or with fewer links.`
        throw new Problem(503, 'overloaded', message, { 'retry-after': 10 })
      }
      log.warn({ err }, 'the job store failed')
      throw unavailable('The job store')
    })
  }

  /** Stores a job for each link. An invalid option fails the request, but an invalid link fails only its own job. */
  async function accept(
    reply: FastifyReply,
    urls: string[],
    { delay, ...submission }: JobSubmission,
  ): Promise<string[]> {
    const { options, webhook } = submission
    const { allowPrivate } = service.settingsFor(options)
    if (JSON.stringify(submission).length > MAX_OPTIONS_LENGTH)
      throw badRequest('The options of a job must fit in 64 KiB.')
    if (webhook) new AddressGuard(allowPrivate).checkUrl(new URL(webhook.url))
    await access.charge(reply.request, reply, urls.length)

    const common = { format: oldestFormatFor(options), ...submission, owner: ownerOf(reply.request) }
    const createdAt = Date.now()
    const progress = { attempts: 0, dueAt: delay > 0 ? createdAt + delay : undefined }
    const ids = await orUnavailable(queue.add(urls.map((url) => ({ order: { ...common, url, createdAt }, progress }))))
    reply.code(201)
    if (ids.length === 1) reply.header('location', `${settings.publicUrl ?? ''}/v1/jobs/${ids[0]}`)
    return ids
  }

  /** A job that belongs to another API key gets the same 404 as one that does not exist. */
  async function findJob(request: FastifyRequest): Promise<StoredJob> {
    const { id } = request.params as { id: string }
    const job = /^[1-9]\d{0,14}$/.test(id) ? await orUnavailable(queue.get(id)) : undefined
    if (job?.order.owner === ownerOf(request)) return job
    throw new Problem(
      404,
      'not_found',
      'There is no such job. Check the id. If the job had finished, it may have expired.',
    )
  }

  app.addHook('onRequest', async (_request, reply) => void reply.header('cache-control', 'no-store'))

  app.post(
    '/v1/jobs',
    {
      config: FREE,
      schema: { summary: 'Store a job for each link', body: NEW_JOBS.jsonSchema, response: { 201: JOB_IDS } },
    },
    async (request, reply) => {
      const { url, urls, ...submission } = NEW_JOBS.fromBody(bodyWithoutQuery(request))
      if (urls && url !== undefined) throw badRequest('Pass url or urls, not both.')
      if (urls) return { ids: await accept(reply, urls, submission) }
      if (url === undefined) throw new DescryError('invalid_url', 'There is no link. Pass url, or a list as urls.')
      return { id: (await accept(reply, [url], submission))[0] }
    },
  )

  app.get(
    '/v1/jobs',
    {
      config: FREE,
      schema: {
        summary: 'List jobs',
        querystring: JOB_LIST.jsonSchema,
        response: { 200: JOBS },
      },
    },
    async (request, reply) => {
      const { state, offset, limit } = JOB_LIST.fromQuery(request.query)
      const chunks = jobListJson(queue.list(ownerOf(request), state ? [state] : JOB_STATES, { offset, limit }))
      // A store that fails at once gives a 503. A later failure breaks the connection, so a part is never taken for all.
      const { value: first } = await orUnavailable(chunks.next())
      const body = Readable.from(chunks, { objectMode: false })
      body.unshift(first)
      body.once('error', (err) => log.warn({ err }, 'the job store failed'))
      return reply.type(JSON_TYPE).send(body)
    },
  )

  app.get(
    '/v1/jobs/:id',
    { config: FREE, schema: { summary: "A job's state, and its result or error", response: { 200: JOB } } },
    async (request) => {
      const job = await findJob(request)
      return toPublicJob(job, job.state)
    },
  )

  await withoutBodies(app, (bodiless) => {
    bodiless.delete(
      '/v1/jobs/:id',
      {
        config: FREE,
        schema: { summary: 'Cancel a job, and remove it', response: { 204: { description: 'The job was removed' } } },
      },
      async (request, reply) => {
        const { id } = await findJob(request)
        if (!(await orUnavailable(queue.remove(id)))) throw conflict('A worker is running the job. Try again shortly.')
        return reply.code(204).send()
      },
    )
    bodiless.post(
      '/v1/jobs/:id/retry',
      { config: FREE, schema: { summary: 'Retry a failed job', response: { 202: JOB_ID } } },
      async (request, reply) => {
        const { id, state, progress } = await findJob(request)
        if (state !== 'failed') throw conflict(`The job is ${state}. Only a failed job can be retried.`)
        if (!isClosed(progress)) throw conflict("The job's webhook is still being called. Retry once that has ended.")
        await access.charge(request, reply)
        if (!(await orUnavailable(queue.retry(id)))) throw conflict('The job has been retried already.')
        return reply.code(202).send({ id })
      },
    )
  })

  app.get(
    '/compat/queue',
    {
      config: FREE,
      // A HEAD request, such as a link checker sends, must not create a job.
      exposeHeadRoute: false,
      schema: {
        summary: "Store a job, as Microlink's queue does",
        querystring: QUEUE_QUERY.jsonSchema,
        response: { 201: JOB_ID },
      },
    },
    async (request, reply) => {
      const { url, ...submission } = fromQueueQuery(request.query as Query, settings.allowRender)
      return { id: (await accept(reply, [url], submission))[0] }
    },
  )
}
