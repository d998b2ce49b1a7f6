import { AggregatorRegistry, Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client'
import type { JobQueue } from '../jobs/queue.ts'
import type { Service } from '../service.ts'
import { createDeferredCounter, type IncrementCounter, timesByRoute } from './counters.ts'
import { droppedLines } from './log.ts'

export type MetricsSnapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>

/** Is told how to read this process, and gives what reads all the processes of the service. */
export type MetricsGatherer = (readOwn: () => Promise<MetricsSnapshot>) => () => Promise<MetricsSnapshot[]>

export interface Metrics {
  requests: IncrementCounter
  lookups: IncrementCounter
  failures: IncrementCounter
  times(route: string, seconds: number): void
  /** In Prometheus's format. */
  text(): Promise<string>
}

let processRegistry: Registry | undefined

/** These watch the process for as long as it lives, so they are started once. */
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
  gauge('descry_fetches_under_way', 'Fetches for callers, running or waiting', service.fetchesUnderWay)
  gauge('descry_cache_memory_bytes', 'What the cache holds in memory', service.cache.bytes)
  const { redis } = service
  if (redis) gauge('descry_redis_up', '1 while Redis answers', () => Number(redis.status === 'ready'), 'min')
  new Counter({
    name: 'descry_log_dropped_lines_total',
    help: 'Lines that the log did not take',
    registers,
    collect() {
      this.reset()
      this.inc(droppedLines())
    },
  })
}

/** They are the store's, and so the same from every instance. They are left out while it is away. */
async function queueMetrics(queue: JobQueue): Promise<string> {
  const state = await queue.state().catch(() => undefined)
  if (!state) return ''
  const registry = new Registry()
  const metricConfig = (name: string, help: string, ...labelNames: string[]) => ({
    name,
    help,
    labelNames,
    registers: [registry],
  })
  const depth = new Gauge(metricConfig('descry_queue_depth', 'Jobs that are not finished', 'state'))
  for (const [name, count] of Object.entries(state.counts)) depth.set({ state: name }, count)
  new Gauge(metricConfig('descry_queue_oldest_waiting_seconds', 'How long the oldest waiting job has waited')).set(
    state.longestWait / 1000,
  )
  const failures = new Counter(metricConfig('descry_job_failures_total', 'Jobs that have failed for good', 'code'))
  for (const [code, count] of Object.entries(state.failures)) failures.inc({ code }, count)
  return `\n${await registry.metrics()}`
}

export function createMetrics(service: Service, queue: JobQueue, gather?: MetricsGatherer): Metrics {
  const registry = Registry.merge([processMetrics()])
  registerServiceMetrics(registry, service)
  const readAll = gather?.(() => registry.getMetricsAsJSON())
  return {
    requests: createDeferredCounter(registry, 'descry_requests_total', 'Requests answered', 'status', 'route'),
    lookups: createDeferredCounter(registry, 'descry_cache_total', 'Replies by x-cache-status', 'status'),
    failures: createDeferredCounter(
      registry,
      'descry_errors_total',
      'Failed requests, and failed links of a batch, by code',
      'code',
    ),
    times: timesByRoute(registry, 'descry_request_seconds', 'Time to answer'),
    async text() {
      const combined = readAll ? AggregatorRegistry.aggregate(await readAll()) : registry
      return (await Promise.all([combined.metrics(), queueMetrics(queue)])).join('')
    },
  }
}
