import { createLimiter } from '../../cache/rate-limiter.ts'
import type { SharedLimits } from '../shared-limits.ts'
import type { ListenAddress } from '../start.ts'
import { type IpcEndpoint, openRpcChannel } from './channel.ts'
import type { MetricsGatherer, MetricsSnapshot } from './metrics.ts'
import type { ChildCalls, ParentCalls } from './parent.ts'

/** For one of several processes: its parent does the counting. */
export function connectToParent(): {
  sharedLimits: SharedLimits
  gather: MetricsGatherer
  listening(where: ListenAddress): unknown
} {
  let readOwn = async (): Promise<MetricsSnapshot> => []
  const call = openRpcChannel<ParentCalls>(process as IpcEndpoint, { read: () => readOwn() } satisfies ChildCalls)
  const callers = new Set<number>()
  let lastTicket = 0

  const commons: SharedLimits = {
    reserveRequest: async (...values) => (await call('book', ...values)) ?? 0,
    createRateLimiter(options) {
      const orphaned = createLimiter(options)
      return {
        take: async (id, more) => (await call('count', options, 'take', id, more?.cost)) ?? orphaned.take(id, more),
        peek: async (id) => (await call('count', options, 'peek', id)) ?? orphaned.peek(id),
      }
    },
    hostLimiter: {
      get callers() {
        return callers.size
      },
      acquire(site, standing) {
        const ticket = ++lastTicket
        if (standing === 'caller') callers.add(ticket)
        return {
          granted: call('takePlace', ticket, site, standing).then((mayGo) => mayGo !== false),
          release() {
            callers.delete(ticket)
            void call('leavePlace', ticket)
          },
        }
      },
    },
  }
  const gather: MetricsGatherer = (read) => {
    readOwn = read
    return async () => (await call('readAll')) ?? [await read()]
  }
  return { sharedLimits: commons, gather, listening: (where) => call('listening', where) }
}
