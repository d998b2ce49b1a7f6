import { createLimiter } from '../../cache/rate-limiter.ts'
import type { SharedLimits } from '../shared-limits.ts'
import type { ListenAddress } from '../start.ts'
import { type IpcEndpoint, openRpcChannel } from './channel.ts'
import type { MetricsGatherer, MetricsSnapshot } from './metrics.ts'
import type { ChildCalls, ParentCalls } from './parent.ts'

/** Connects a child process to its parent, which enforces the limits that all children share. */
export function connectToParent(): {
  sharedLimits: SharedLimits
  gather: MetricsGatherer
  listening(where: ListenAddress): unknown
} {
  let readOwn = async (): Promise<MetricsSnapshot> => []
  const call = openRpcChannel<ParentCalls>(process as IpcEndpoint, { read: () => readOwn() } satisfies ChildCalls)
  const admittedIds = new Set<number>()
  let lastId = 0

  const sharedLimits: SharedLimits = {
    reserveRequest: async (...values) => (await call('reserveRequest', ...values)) ?? 0,
    createRateLimiter(options) {
      const fallback = createLimiter(options)
      return {
        take: async (id, more) => (await call('count', options, 'take', id, more?.cost)) ?? fallback.take(id, more),
        peek: async (id) => (await call('count', options, 'peek', id)) ?? fallback.peek(id),
      }
    },
    hostLimiter: {
      get admitted() {
        return admittedIds.size
      },
      acquire(host, admission) {
        const id = ++lastId
        if (admission === 'sheddable') admittedIds.add(id)
        return {
          granted: call('acquirePermit', id, host, admission).then((isGranted) => isGranted !== false),
          release() {
            admittedIds.delete(id)
            void call('releasePermit', id)
          },
        }
      },
    },
  }
  const gather: MetricsGatherer = (read) => {
    readOwn = read
    return async () => (await call('readAll')) ?? [await read()]
  }
  return { sharedLimits, gather, listening: (where) => call('listening', where) }
}
