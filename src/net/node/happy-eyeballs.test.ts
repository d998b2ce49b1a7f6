import { EventEmitter } from 'node:events'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { connectHappyEyeballs } from './happy-eyeballs.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** Runs Happy Eyeballs on mock sockets. Each address waits for a delay, and then connects or fails with a code. */
async function race(behaviours) {
  const sockets = []
  const open = (lookup) => {
    const socket = Object.assign(new EventEmitter(), { destroy: () => (socket.destroyed = true) })
    sockets.push(socket)
    lookup('far.test', {}, (_, address) => {
      const [delay, code] = behaviours[address]
      socket.address = address
      const end = () => (code ? socket.emit('error', { code }) : socket.emit('connect'))
      setTimeout(() => socket.destroyed || end(), delay)
    })
    return socket
  }
  const addresses = async () => Object.keys(behaviours).map((address) => ({ address, family: 4 }))
  const start = Date.now()
  const ending = connectHappyEyeballs({ open, addresses, readyAt: 'connect', timeout: 5000 })
    .then(({ address }) => address)
    .catch(({ code }) => code)
    .then((outcome) => ({
      outcome,
      elapsed: Date.now() - start,
      destroyed: sockets.filter(({ destroyed }) => destroyed).length,
    }))
  await vi.runAllTimersAsync()
  return ending
}

test.each([
  [
    'a slow first address is kept if the second is unreachable',
    { a: [400], b: [1, 'ENETUNREACH'] },
    { outcome: 'a', elapsed: 400, destroyed: 0 },
  ],
  [
    'a silent first address costs only the attempt delay',
    { a: [60_000], b: [20] },
    { outcome: 'b', elapsed: 270, destroyed: 1 },
  ],
  [
    'a refused attempt starts the next at once',
    { a: [10, 'ECONNREFUSED'], b: [20] },
    { outcome: 'b', elapsed: 30, destroyed: 0 },
  ],
  ['a fast first address is the only one tried', { a: [20], b: [1] }, { outcome: 'a', elapsed: 20, destroyed: 0 }],
  [
    'the most informative error is reported',
    { a: [1, 'ECONNREFUSED'], b: [1, 'ENETUNREACH'] },
    { outcome: 'ECONNREFUSED', elapsed: 2, destroyed: 0 },
  ],
  [
    'the attempts time out if no address answers',
    { a: [60_000], b: [60_000] },
    { outcome: 'ETIMEDOUT', elapsed: 5000, destroyed: 2 },
  ],
])('%s', async (_, behaviours, expected) => {
  expect(await race(behaviours)).toEqual(expected)
})
