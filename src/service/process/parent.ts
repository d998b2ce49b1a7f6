import cluster from 'node:cluster'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'
import type { Allowance, Limiter, LimiterOptions } from '../../cache/rate-limiter.ts'
import type { Admission, Permit } from '../../net/politeness/host-limiter.ts'
import type { SharedLimits } from '../shared-limits.ts'
import type { ListenAddress } from '../start.ts'
import { openRpcChannel } from './channel.ts'
import type { MetricsSnapshot } from './metrics.ts'
import { type Supervisor, supervise } from './supervisor.ts'

/** A process that takes longer over its metrics is shown as it last was. */
const TIME_TO_READ = 2000

export type ParentCalls = {
  count(options: LimiterOptions, how: 'take' | 'peek', id: string, cost?: number): Promise<Allowance>
  takePlace(ticket: number, site: string, standing: Admission): boolean | Promise<boolean>
  leavePlace(ticket: number): void
  book: SharedLimits['reserveRequest']
  readAll(): Promise<MetricsSnapshot[]>
  listening(where: ListenAddress): void
}

export type ChildCalls = { read(): Promise<MetricsSnapshot> }

/** What a process that has ended still adds, so that no count goes down. */
const lasting = (readings: MetricsSnapshot): MetricsSnapshot =>
  readings.filter(({ name, type }) => name.startsWith('descry_') && String(type) !== 'gauge')

/**
 * Keeps `size` processes of `program` behind one port, and does their counting. `ready` gives where they listen, or
 * nothing if one ended before all had begun to.
 */
export function startProcesses(
  program: string,
  args: readonly string[],
  size: number,
  commons: SharedLimits,
  log: Logger,
): Supervisor & { ready: Promise<ListenAddress | undefined> } {
  const limiters = new Map<string, Limiter>()
  const readers = new Set<() => Promise<MetricsSnapshot>>()
  const ofEnded: MetricsSnapshot[] = []
  let starting = size
  let settle = (_where?: ListenAddress): void => {}
  const ready = new Promise<ListenAddress | undefined>((resolve) => (settle = resolve))

  function limiterFor(options: LimiterOptions): Limiter {
    const key = JSON.stringify(options)
    if (!limiters.has(key)) limiters.set(key, commons.createRateLimiter(options))
    return limiters.get(key) as Limiter
  }

  function start(): ReturnType<typeof cluster.fork>['process'] {
    const child = cluster.fork().on('error', () => {})
    const places = new Map<number, Permit>()
    const call = openRpcChannel<ChildCalls>(child, {
      count: (options, how, id, cost) => limiterFor(options)[how](id, cost ? { cost } : undefined),
      takePlace(ticket, site, standing) {
        const place = commons.hostLimiter.acquire(site, standing)
        places.set(ticket, place)
        return place.granted
      },
      leavePlace(ticket) {
        places.get(ticket)?.release()
        places.delete(ticket)
      },
      book: commons.reserveRequest,
      readAll: async () => [...(await Promise.all([...readers].map((each) => each()))), ...ofEnded],
      listening(where) {
        if (--starting === 0) settle(where)
      },
    } satisfies ParentCalls)

    let latest: MetricsSnapshot = []
    async function read(): Promise<MetricsSnapshot> {
      latest = (await Promise.race([call('read'), sleep(TIME_TO_READ, undefined, { ref: false })])) ?? latest
      return latest
    }
    readers.add(read)
    return child.process.once('exit', () => {
      for (const place of places.values()) place.release()
      readers.delete(read)
      if (latest.length > 0) ofEnded.push(lasting(latest))
      settle()
    })
  }

  cluster.setupPrimary({ exec: program, args: [...args] })
  return { ...supervise(start, size, log), ready }
}
