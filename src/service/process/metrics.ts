import { AggregatorRegistry, Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client'
import type { JobQueue } from '../jobs/queue.ts'
import type { Service } from '../service.ts'
import { droppedLines } from './log.ts'

export type MetricsSnapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>

/** Takes a function that reads this process's metrics. Returns one that reads those of all the service's processes. */
export type MetricsGatherer = (readOwn: () => Promise<MetricsSnapshot>) => () => Promise<MetricsSnapshot[]>

export interface Metrics {
  requests: Counter<'route' | 'status'>
  cacheLookups: Counter<'status'>
  errors: Counter<'code'>
  requestDuration: Histogram<'route'>
  /** Returns all metrics in the Prometheus text format. */
  text(): Promise<string>
}

const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]

const metricConfig = <Label extends string>(
  registry: Registry,
  name: string,
  help: string,
  ...labelNames: Label[]
) => ({ name, help, labelNames, registers: [registry] })

let processRegistry: Registry | undefined

/** prom-client's default collectors cannot be stopped, so they are started only once per process. */
function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry()
    collectDefaultMetrics({ register: processRegistry })
  }
  return processRegistry
}

function registerServiceMetrics(registry: Registry, service: Service): void {
  const registers = [registry]
  const gauge = (name: string, help: string, read: () => number, aggregator: 'sum' | 'min' = 'sum'): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      aggregator,
      collect() {
        this.set(read())
      },
    })
  gauge('descry_fetches_under_way', 'Running and queued fetches for callers', service.fetchesUnderWay)
  gauge('descry_cache_memory_bytes', 'Size of the in-memory cache', service.cache.bytes)
  gauge(
    'descry_work_body_bytes',
    'Estimated memory of the large pages and files in progress',
    () => service.runtime.workLimiter?.bodyBytes ?? 0,
  )
  const { redis } = service
  if (redis) gauge('descry_redis_up', '1 while Redis is reachable', () => Number(redis.status === 'ready'), 'min')
  new Counter({
    name: 'descry_log_dropped_lines_total',
    help: 'Log lines dropped because they could not be written',
    registers,
    collect() {
      this.reset()
      this.inc(droppedLines())
    },
  })
}

/**
 * Queue metrics come from the job store, so all instances report the same values. They are omitted while it is down.
 */
async function queueMetrics(queue: JobQueue): Promise<string> {
  const state = await queue.state().catch(() => undefined)
  if (!state) return ''
  const registry = new Registry()
  const depth = new Gauge(metricConfig(registry, 'descry_queue_depth', 'Jobs that are not finished', 'state'))
  for (const [name, count] of Object.entries(state.counts)) depth.set({ state: name }, count)
  new Gauge(
    metricConfig(registry, 'descry_queue_oldest_waiting_seconds', 'How long the oldest waiting job has waited'),
  ).set(state.longestWait / 1000)
  const failures = new Counter(
    metricConfig(registry, 'descry_job_failures_total', 'Jobs that have failed permanently', 'code'),
  )
  for (const [code, count] of Object.entries(state.failures)) failures.inc({ code }, count)
  return `\n${await registry.metrics()}`
}

export function createMetrics(service: Service, queue: JobQueue, gather?: MetricsGatherer): Metrics {
  const registry = Registry.merge([processMetrics()])
  registerServiceMetrics(registry, service)
  const readAll = gather?.(() => registry.getMetricsAsJSON())
  return {
    requests: new Counter(metricConfig(registry, 'descry_requests_total', 'Requests answered', 'route', 'status')),
    cacheLookups: new Counter(metricConfig(registry, 'descry_cache_total', 'Replies by x-cache-status', 'status')),
    errors: new Counter(
      metricConfig(registry, 'descry_errors_total', 'Failed requests, and failed links of a batch, by code', 'code'),
    ),
    requestDuration: new Histogram({
      ...metricConfig(registry, 'descry_request_seconds', 'Time to answer', 'route'),
      buckets: DURATION_BUCKETS,
    }),
    async text() {
      const combined = readAll ? AggregatorRegistry.aggregate(await readAll()) : registry
      return (await Promise.all([combined.metrics(), queueMetrics(queue)])).join('')
    },
  }
}
