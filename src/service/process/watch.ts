import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client'
import type { Query } from '../http/parameters.ts'
import type { Service } from '../service.ts'

const SITE = /^https?:\/\/(?:[^/?#]*@)?([\w.-]{1,253})(?::\d*)?(?:[/?#]|$)/i

let ofProcess: Registry | undefined

/** These watch the process for as long as it lives, so they are started once. */
function processMetrics(): Registry {
  if (!ofProcess) {
    ofProcess = new Registry()
    collectDefaultMetrics({ register: ofProcess })
  }
  return ofProcess
}

type Count = (value: string | number, group?: string) => void

/** A counter whose labels are looked at only when it is read, since that costs more than the counting. */
function tally(registry: Registry, name: string, help: string, label: string, groupLabel?: string): Count {
  const groups = new Map<string, Map<string | number, number>>()
  new Counter({
    name,
    help,
    labelNames: groupLabel ? [groupLabel, label] : [label],
    registers: [registry],
    collect() {
      for (const [group, counts] of groups) {
        for (const [value, count] of counts)
          this.inc({ ...(groupLabel && { [groupLabel]: group }), [label]: value }, count)
      }
      groups.clear()
    },
  })
  return (value, group = '') => {
    let counts = groups.get(group)
    if (!counts) {
      counts = new Map()
      groups.set(group, counts)
    }
    counts.set(value, (counts.get(value) ?? 0) + 1)
  }
}

/** Neither the query nor the link is logged: they may hold a key, a password or a token. */
function siteOf({ query }: FastifyRequest): string | undefined {
  const link = (query as Query | undefined)?.url
  return typeof link === 'string' ? SITE.exec(link)?.[1] : undefined
}

/** Logs and counts every request. Gives the metrics. */
export function watchRequests(app: FastifyInstance, service: Service): Registry {
  const registry = Registry.merge([processMetrics()])
  const registers = [registry]
  const requests = tally(registry, 'descry_requests_total', 'Requests answered', 'status', 'route')
  const lookups = tally(registry, 'descry_cache_total', 'Replies by x-cache-status', 'status')
  const failures = tally(registry, 'descry_errors_total', 'Failures by code', 'code')
  const times = new Histogram({
    name: 'descry_request_seconds',
    help: 'Time to answer',
    labelNames: ['route'],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
    registers,
  })
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read())
      },
    })
  gauge('descry_fetches_under_way', 'Fetches for callers, running or waiting', () => service.admission.running)
  gauge('descry_cache_memory_bytes', 'What the cache holds in memory', service.cacheBytes)
  if (service.redis) gauge('descry_redis_up', '1 while Redis answers', () => Number(service.redis?.status === 'ready'))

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
    if (logLevel === 'silent') return
    const ms = Math.round(elapsedTime * 10) / 10
    const level = route === '/healthz' || route === '/metrics' ? 'debug' : 'info'
    service.log[level](
      { reqId, method, route, status, ms, cache, code, site: siteOf(request), key: key?.position },
      'request',
    )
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
  return registry
}
