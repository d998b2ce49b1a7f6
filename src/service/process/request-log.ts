import type { FastifyInstance, FastifyReply } from 'fastify'
import type { Logger } from 'pino'
import type { Query } from '../http/parameters.ts'
import { PROCESS_FIELDS, writeRawLine } from './log.ts'
import type { Metrics } from './metrics.ts'

declare module 'fastify' {
  interface FastifyRequest {
    startedAt: number
    /** Milliseconds until the reply was ready. */
    elapsedTime: number
  }
}

const SITE = /^https?:\/\/(?:[^/?#]*@)?([\w.-]{1,253})(?::\d*)?(?:[/?#]|$)/i

const MONITORING_ROUTES = ['/healthz', '/readyz', '/metrics']

/** Neither the query nor the link is logged: they may hold a key, a password or a token. */
const siteOf = (link: unknown): string | undefined => (typeof link === 'string' ? SITE.exec(link)?.[1] : undefined)

/** Times, logs and counts every request. Fastify's own clock would add two listeners to each reply. */
export function instrumentRequests(
  app: FastifyInstance,
  log: Logger,
  { requests, lookups, failures, times }: Metrics,
): void {
  const { pid, hostname } = PROCESS_FIELDS

  function record(reply: FastifyReply): void {
    const { request } = reply
    const { id: reqId, method, problemCode: code, key, elapsedTime } = request
    const status = reply.statusCode
    const { url: route = 'unknown', logLevel } = request.routeOptions
    const cache = reply.getHeader('x-cache-status') as string | undefined
    requests(status, route)
    times(route, elapsedTime / 1000)
    if (cache) lookups(cache)
    if (code) failures(code)
    for (const link of request.failedLinks ?? []) {
      failures(link.code)
      log.info({ reqId, route, code: link.code, site: siteOf(link.url) }, 'link failed')
    }
    if (logLevel === 'silent') return
    const ms = Math.round(elapsedTime * 10) / 10
    const site = siteOf((request.query as Query | undefined)?.url)
    const level = MONITORING_ROUTES.includes(route) ? 'debug' : 'info'
    if (!log.isLevelEnabled(level)) return
    const [time, keyPosition] = [Date.now(), key?.position]
    const line = {
      level,
      time,
      pid,
      hostname,
      reqId,
      method,
      route,
      status,
      ms,
      cache,
      code,
      site,
      key: keyPosition,
      msg: 'request',
    }
    writeRawLine(log, line)
  }

  // All of one turn of the event loop together, so that no reply waits for the bookkeeping of another.
  const answered: FastifyReply[] = []
  const recordAll = (): void => {
    for (const reply of answered.splice(0)) record(reply)
  }
  app.decorateRequest('startedAt', 0).decorateRequest('elapsedTime', 0)
  app.addHook('onRequest', (request, _reply, done) => {
    request.startedAt = performance.now()
    done()
  })
  app.addHook('onSend', (request, reply, payload, done) => {
    request.elapsedTime = performance.now() - request.startedAt
    reply.header('x-request-id', request.id).header('x-response-time', `${Math.round(request.elapsedTime)}ms`)
    if (answered.push(reply) === 1) setImmediate(recordAll)
    done(null, payload)
  })
}
