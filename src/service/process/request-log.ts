import type { FastifyInstance, FastifyReply } from 'fastify'
import type { Logger } from 'pino'
import type { Query } from '../http/parameters.ts'
import { PROCESS_FIELDS, writeRawLine } from './log.ts'
import type { Metrics } from './metrics.ts'

declare module 'fastify' {
  interface FastifyRequest {
    startedAt: number
    /** The milliseconds from the start of the request until the reply was ready. */
    elapsedTime: number
  }
}

const SITE = /^https?:\/\/(?:[^/?#]*@)?([\w.-]{1,253})(?::\d*)?(?:[/?#]|$)/i

const MONITORING_ROUTES = ['/healthz', '/readyz', '/metrics']

/** Only a link's host name is logged, because the link or the query may contain a key, a password or a token. */
const siteOf = (link: unknown): string | undefined => (typeof link === 'string' ? SITE.exec(link)?.[1] : undefined)

/** Times, logs and counts every request. Fastify's own timing is avoided because it adds two listeners per reply. */
export function instrumentRequests(
  app: FastifyInstance,
  log: Logger,
  { requests, cacheLookups, errors, requestDuration }: Metrics,
): void {
  const { pid, hostname } = PROCESS_FIELDS

  function record(reply: FastifyReply): void {
    const { request } = reply
    const { id: reqId, method, problemCode: code, key, elapsedTime } = request
    const status = reply.statusCode
    const { url: route = 'unknown', logLevel } = request.routeOptions
    const cache = reply.getHeader('x-cache-status') as string | undefined
    requests.inc({ route, status })
    requestDuration.observe({ route }, elapsedTime / 1000)
    if (cache) cacheLookups.inc({ status: cache })
    if (code) errors.inc({ code })
    for (const link of request.failedLinks ?? []) {
      errors.inc({ code: link.code })
      log.info({ reqId, route, code: link.code, site: siteOf(link.url) }, 'link failed')
    }
    if (logLevel === 'silent') return
    const ms = Math.round(elapsedTime * 10) / 10
    const site = siteOf((request.query as Query | undefined)?.url)
    const level = MONITORING_ROUTES.includes(route) ? 'debug' : 'info'
    if (!log.isLevelEnabled(level)) return
    const line = {
      level,
      time: Date.now(),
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
      key: key?.position,
      msg: 'request',
    }
    writeRawLine(log, line)
  }

  // Replies are recorded in one batch per turn of the event loop, so no reply waits while another is being logged.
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
