import { createLimiter } from '../../cache/limiter.ts'
import type { Commons } from '../commons.ts'
import type { Listening } from '../start.ts'
import { channel, type End } from './channel.ts'
import type { Gather, Readings } from './metrics.ts'
import type { ChildCalls, ParentCalls } from './parent.ts'

/** For one of several processes: its parent does the counting. */
export function joinParent(): { commons: Commons; gather: Gather; listening(where: Listening): unknown } {
  let readOwn = async (): Promise<Readings> => []
  const call = channel<ParentCalls>(process as End, { read: () => readOwn() } satisfies ChildCalls)
  const callers = new Set<number>()
  let lastTicket = 0

  const commons: Commons = {
    book: async (...values) => (await call('book', ...values)) ?? 0,
    limiter(options) {
      const orphaned = createLimiter(options)
      return {
        take: async (id, more) => (await call('count', options, 'take', id, more?.cost)) ?? orphaned.take(id, more),
        peek: async (id) => (await call('count', options, 'peek', id)) ?? orphaned.peek(id),
      }
    },
    places: {
      get callers() {
        return callers.size
      },
      take(site, standing) {
        const ticket = ++lastTicket
        if (standing === 'caller') callers.add(ticket)
        return {
          turn: call('takePlace', ticket, site, standing).then((mayGo) => mayGo !== false),
          leave() {
            callers.delete(ticket)
            void call('leavePlace', ticket)
          },
        }
      },
    },
  }
  const gather: Gather = (read) => {
    readOwn = read
    return async () => (await call('readAll')) ?? [await read()]
  }
  return { commons, gather, listening: (where) => call('listening', where) }
}
