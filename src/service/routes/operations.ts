import type { FastifyInstance, RouteOptions } from 'fastify'
import { Registry } from 'prom-client'
import { importsBroken } from '../../model/package/lazy-import.ts'
import { buildOpenApiDocument } from '../http/openapi/document.ts'
import { arrayOf, enumOf, objectOf, string } from '../http/openapi/json-schema.ts'
import { Problem } from '../http/problem.ts'
import type { JobQueue } from '../jobs/queue.ts'
import type { Metrics } from '../process/metrics.ts'
import { createReadinessCheck, NEEDS_RESTART } from '../process/readiness.ts'
import type { Service } from '../service.ts'

const health = {
  summary: 'Whether the service is up',
  description:
    'The status stays 200 while Redis is unreachable, because previews still work. It is 503 only if the service needs a restart.',
  response: {
    200: objectOf({
      status: [enumOf(['ok']), 'Always `ok`'],
      redis: [enumOf(['up', 'down']), 'Whether Redis is reachable, if the service uses it'],
    }),
  },
}

const fault = objectOf({ check: [string, 'The name of the check'], message: [string, 'What is wrong'] })
const readinessReply = objectOf({
  status: [enumOf(['ok', 'unready']), 'Whether every check passed'],
  faults: [arrayOf(fault), 'The checks that failed'],
})
const ready = {
  summary: 'Whether the service can do all of its work',
  description: 'The status is 503 if a store cannot be written, or if jobs are waiting and no worker is running.',
  response: { 200: readinessReply, 503: readinessReply },
}

const prometheus = {
  summary: 'Prometheus metrics',
  response: { 200: { content: { 'text/plain': { schema: { type: 'string' } } } } },
}

export function operationRoutes(
  app: FastifyInstance,
  service: Service,
  { metrics, queue, routes }: { metrics: Metrics; queue: JobQueue; routes: readonly RouteOptions[] },
): void {
  const { redis, access, settings } = service
  let document: object | undefined

  app.get('/healthz', { schema: health, config: { isPublic: true } }, async (_request, reply) => {
    reply.header('cache-control', 'no-store')
    if (importsBroken.aborted) throw new Problem(503, 'unavailable', NEEDS_RESTART)
    return { status: 'ok', redis: redis && (redis.status === 'ready' ? 'up' : 'down') }
  })

  const checkReadiness = createReadinessCheck(service, queue)
  app.get('/readyz', { schema: ready, config: { isPublic: true } }, async (_request, reply) => {
    const faults = await checkReadiness()
    return reply.code(faults.length > 0 ? 503 : 200).send({ status: faults.length > 0 ? 'unready' : 'ok', faults })
  })

  app.get('/metrics', { schema: prometheus, config: { cost: 0 } }, async (_request, reply) => {
    reply.header('cache-control', 'no-store').type(Registry.PROMETHEUS_CONTENT_TYPE)
    return metrics.text()
  })

  app.get('/openapi.json', { schema: { summary: 'This document' }, config: { isPublic: true } }, async () => {
    document ??= buildOpenApiDocument(routes, access.needsKey, settings.publicUrl)
    return document
  })
}
