import { EventEmitter } from 'node:events'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { connectHappyEyeballs } from './happy-eyeballs.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** Stand-in sockets. Each address takes so many milliseconds, and then connects or fails with a code. */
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
    .then((result) => [result, Date.now() - start, sockets.filter(({ destroyed }) => destroyed).length])
  await vi.runAllTimersAsync()
  return ending
}

test.each([
  ['a far first address is not given up for an unreachable second', { a: [400], b: [1, 'ENETUNREACH'] }, ['a', 400, 0]],
  ['a silent first address costs its head start only', { a: [60_000], b: [20] }, ['b', 270, 1]],
  ['a refusal starts the next at once', { a: [10, 'ECONNREFUSED'], b: [20] }, ['b', 30, 0]],
  ['a near first address is the only one tried', { a: [20], b: [1] }, ['a', 20, 0]],
  ['the telling failure is the one given', { a: [1, 'ECONNREFUSED'], b: [1, 'ENETUNREACH'] }, ['ECONNREFUSED', 2, 0]],
  ['silence everywhere ends in time', { a: [60_000], b: [60_000] }, ['ETIMEDOUT', 5000, 2]],
])('%s', async (_, behaviours, expected) => {
  expect(await race(behaviours)).toEqual(expected)
})
