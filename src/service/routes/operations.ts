import type { FastifyInstance, RouteOptions } from 'fastify'
import type { Registry } from 'prom-client'
import { openApiOf } from '../http/openapi.ts'
import type { Service } from '../service.ts'

const health = {
  summary: 'Whether the service is up',
  description: 'It stays 200 while Redis is away, since previews go on.',
  response: { 200: { type: 'object', properties: { status: { const: 'ok' }, redis: { enum: ['up', 'down'] } } } },
}

const prometheus = {
  summary: 'Prometheus metrics',
  response: { 200: { content: { 'text/plain': { schema: { type: 'string' } } } } },
}

export function operationRoutes(
  app: FastifyInstance,
  service: Service,
  metrics: Registry,
  routes: readonly RouteOptions[],
): void {
  const { redis, access, settings } = service
  let document: object | undefined

  app.get('/healthz', { schema: health, config: { isOpen: true } }, async (_request, reply) => {
    reply.header('cache-control', 'no-store')
    return { status: 'ok', redis: redis && (redis.status === 'ready' ? 'up' : 'down') }
  })

  app.get('/metrics', { schema: prometheus, config: { cost: 0 } }, async (_request, reply) => {
    reply.header('cache-control', 'no-store').type(metrics.contentType)
    return metrics.metrics()
  })

  app.get('/openapi.json', { schema: { summary: 'This document' }, config: { isOpen: true } }, async () => {
    document ??= openApiOf(routes, access.needsKey, settings.publicUrl)
    return document
  })
}
