import type { FastifyInstance, FastifyReply } from 'fastify'
import type { Logger } from 'pino'
import type { Query } from '../http/parameters.ts'
import type { Metrics } from './metrics.ts'

const SITE = /^https?:\/\/(?:[^/?#]*@)?([\w.-]{1,253})(?::\d*)?(?:[/?#]|$)/i

const OF_OPERATORS = ['/healthz', '/readyz', '/metrics']

/** Neither the query nor the link is logged: they may hold a key, a password or a token. */
const siteOf = (link: unknown): string | undefined => (typeof link === 'string' ? SITE.exec(link)?.[1] : undefined)

/** Logs and counts every request. */
export function watchRequests(
  app: FastifyInstance,
  log: Logger,
  { requests, lookups, failures, times }: Metrics,
): void {
  function record(reply: FastifyReply): void {
    const { request } = reply
    const { id: reqId, method, problemCode: code, key } = request
    const { statusCode: status, elapsedTime } = reply
    const { url: route = 'unknown', logLevel } = request.routeOptions
    const cache = reply.getHeader('x-cache-status') as string | undefined
    requests(status, route)
    times.observe({ route }, elapsedTime / 1000)
    if (cache) lookups(cache)
    if (code) failures(code)
    for (const link of request.failedLinks ?? []) {
      failures(link.code)
      log.info({ reqId, route, code: link.code, site: siteOf(link.url) }, 'link failed')
    }
    if (logLevel === 'silent') return
    const ms = Math.round(elapsedTime * 10) / 10
    const site = siteOf((request.query as Query | undefined)?.url)
    const level = OF_OPERATORS.includes(route) ? 'debug' : 'info'
    log[level]({ reqId, method, route, status, ms, cache, code, site, key: key?.position }, 'request')
  }

  // All of one turn of the event loop together, so that no reply waits for the bookkeeping of another.
  const answered: FastifyReply[] = []
  const recordAll = (): void => {
    for (const reply of answered.splice(0)) record(reply)
  }
  app.addHook('onResponse', (_request, reply, done) => {
    if (answered.push(reply) === 1) setImmediate(recordAll)
    done()
  })
}
