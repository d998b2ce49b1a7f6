import cluster from 'node:cluster'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'
import type { Allowance, Limiter, LimiterOptions } from '../../cache/limiter.ts'
import type { Place, Standing } from '../../cache/places.ts'
import type { Commons } from '../commons.ts'
import type { Listening } from '../start.ts'
import { channel } from './channel.ts'
import type { Readings } from './metrics.ts'
import { type Crew, supervise } from './supervisor.ts'

/** A process that takes longer over its metrics is shown as it last was. */
const TIME_TO_READ = 2000

export type ParentCalls = {
  count(options: LimiterOptions, how: 'take' | 'peek', id: string, cost?: number): Promise<Allowance>
  takePlace(ticket: number, site: string, standing: Standing): boolean | Promise<boolean>
  leavePlace(ticket: number): void
  book: Commons['book']
  readAll(): Promise<Readings[]>
  listening(where: Listening): void
}

export type ChildCalls = { read(): Promise<Readings> }

/** What a process that has ended still adds, so that no count goes down. */
const lasting = (readings: Readings): Readings =>
  readings.filter(({ name, type }) => name.startsWith('descry_') && String(type) !== 'gauge')

/**
 * Keeps `size` processes of `program` behind one port, and does their counting. `ready` gives where they listen, or
 * nothing if one ended before all had begun to.
 */
export function startProcesses(
  program: string,
  args: readonly string[],
  size: number,
  commons: Commons,
  log: Logger,
): Crew & { ready: Promise<Listening | undefined> } {
  const limiters = new Map<string, Limiter>()
  const readers = new Set<() => Promise<Readings>>()
  const ofEnded: Readings[] = []
  let starting = size
  let settle = (_where?: Listening): void => {}
  const ready = new Promise<Listening | undefined>((resolve) => (settle = resolve))

  function limiterFor(options: LimiterOptions): Limiter {
    const key = JSON.stringify(options)
    if (!limiters.has(key)) limiters.set(key, commons.limiter(options))
    return limiters.get(key) as Limiter
  }

  function start(): ReturnType<typeof cluster.fork>['process'] {
    const child = cluster.fork().on('error', () => {})
    const places = new Map<number, Place>()
    const call = channel<ChildCalls>(child, {
      count: (options, how, id, cost) => limiterFor(options)[how](id, cost ? { cost } : undefined),
      takePlace(ticket, site, standing) {
        const place = commons.places.take(site, standing)
        places.set(ticket, place)
        return place.turn
      },
      leavePlace(ticket) {
        places.get(ticket)?.leave()
        places.delete(ticket)
      },
      book: commons.book,
      readAll: async () => [...(await Promise.all([...readers].map((each) => each()))), ...ofEnded],
      listening(where) {
        if (--starting === 0) settle(where)
      },
    } satisfies ParentCalls)

    let latest: Readings = []
    async function read(): Promise<Readings> {
      latest = (await Promise.race([call('read'), sleep(TIME_TO_READ, undefined, { ref: false })])) ?? latest
      return latest
    }
    readers.add(read)
    return child.process.once('exit', () => {
      for (const place of places.values()) place.leave()
      readers.delete(read)
      if (latest.length > 0) ofEnded.push(lasting(latest))
      settle()
    })
  }

  cluster.setupPrimary({ exec: program, args: [...args] })
  return { ...supervise(start, size, log), ready }
}
