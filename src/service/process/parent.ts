import cluster from 'node:cluster'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'
import type { Allowance, Limiter, LimiterOptions } from '../../cache/rate-limiter.ts'
import type { Admission } from '../../net/politeness/host-limiter.ts'
import type { Permit } from '../../net/semaphore.ts'
import type { SharedLimits } from '../shared-limits.ts'
import type { ListenAddress } from '../start.ts'
import { openRpcChannel } from './channel.ts'
import { reassignConnectionsOnExit } from './handoff.ts'
import type { MetricsSnapshot } from './metrics.ts'
import { type Supervisor, supervise } from './supervisor.ts'

/** If a child takes longer to report its metrics, its previous report is used. */
const METRICS_TIMEOUT = 2000

export type ParentCalls = {
  count(options: LimiterOptions, how: 'take' | 'peek', id: string, cost?: number): Promise<Allowance>
  acquirePermit(id: number, host: string, admission: Admission): boolean | Promise<boolean>
  releasePermit(id: number): void
  reserveRequest: SharedLimits['reserveRequest']
  readAll(): Promise<MetricsSnapshot[]>
  listening(where: ListenAddress): void
}

export type ChildCalls = { read(): Promise<MetricsSnapshot> }

/** Selects the metrics that an exited child still contributes, so that no counter goes down. */
const cumulativeMetrics = (readings: MetricsSnapshot): MetricsSnapshot =>
  readings.filter(({ name, type }) => name.startsWith('descry_') && String(type) !== 'gauge')

/**
 * Keeps `size` child processes running behind one port, and enforces their shared limits. `ready` resolves to the address
 * that they listen on, or to `undefined` if one exits before all are listening.
 */
export function startProcesses(
  program: string,
  args: readonly string[],
  size: number,
  limits: SharedLimits,
  log: Logger,
): Supervisor & { ready: Promise<ListenAddress | undefined> } {
  const limiters = new Map<string, Limiter>()
  const readers = new Set<() => Promise<MetricsSnapshot>>()
  const fromExited: MetricsSnapshot[] = []
  let starting = size
  let settle = (_where?: ListenAddress): void => {}
  const ready = new Promise<ListenAddress | undefined>((resolve) => (settle = resolve))

  function limiterFor(options: LimiterOptions): Limiter {
    const key = JSON.stringify(options)
    if (!limiters.has(key)) limiters.set(key, limits.createRateLimiter(options))
    return limiters.get(key) as Limiter
  }

  function start(): ReturnType<typeof cluster.fork>['process'] {
    const child = cluster.fork().on('error', () => {})
    reassignConnectionsOnExit(child)
    const permits = new Map<number, Permit>()
    const call = openRpcChannel<ChildCalls>(child, {
      count: (options, how, id, cost) => limiterFor(options)[how](id, cost ? { cost } : undefined),
      acquirePermit(id, host, admission) {
        const permit = limits.hostLimiter.acquire(host, admission)
        permits.set(id, permit)
        return permit.granted
      },
      releasePermit(id) {
        permits.get(id)?.release()
        permits.delete(id)
      },
      reserveRequest: limits.reserveRequest,
      readAll: async () => [...(await Promise.all([...readers].map((each) => each()))), ...fromExited],
      listening(where) {
        if (--starting === 0) settle(where)
      },
    } satisfies ParentCalls)

    let latest: MetricsSnapshot = []
    async function read(): Promise<MetricsSnapshot> {
      latest = (await Promise.race([call('read'), sleep(METRICS_TIMEOUT, undefined, { ref: false })])) ?? latest
      return latest
    }
    readers.add(read)
    return child.process.once('exit', () => {
      for (const permit of permits.values()) permit.release()
      readers.delete(read)
      if (latest.length > 0) fromExited.push(cumulativeMetrics(latest))
      settle()
    })
  }

  cluster.setupPrimary({ exec: program, args: [...args] })
  return { ...supervise(start, size, log), ready }
}
