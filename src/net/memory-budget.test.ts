import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { MemoryBudget } from './memory-budget.ts'

const isGranted = (request) => Promise.race([Promise.resolve(request).then(() => true), nextTurn(false)])

test('a request waits until its bytes fit, and a smaller one does not overtake it', async () => {
  const budget = new MemoryBudget(10, 0)
  const [first, second, third] = [budget.reserve(), budget.reserve(), budget.reserve()]
  expect(first.grow(6)).toBeUndefined()
  const [large, small] = [second.grow(8), third.grow(1)]
  expect(await isGranted(large)).toBe(false)
  expect(await isGranted(small)).toBe(false)
  first.release()
  await Promise.all([large, small])
  expect(budget.used).toBe(9)
})

test('a task that gives up lets those behind it in', async () => {
  const budget = new MemoryBudget(10, 0)
  const [first, second, third] = [budget.reserve(), budget.reserve(), budget.reserve()]
  first.grow(6)
  second.grow(8)
  const small = third.grow(1)
  second.release()
  second.release()
  await small
  expect(budget.used).toBe(7)
})

test('tasks that have each grown halfway all finish, with only one over the budget at a time', async () => {
  const budget = new MemoryBudget(10, 1)
  let peak = 0
  const growToEight = async () => {
    const reservation = budget.reserve()
    for (let bytes = 0; bytes < 8; bytes++) {
      await reservation.grow(1)
      peak = Math.max(peak, budget.used)
    }
    reservation.release()
  }
  await Promise.all(Array.from({ length: 6 }, growToEight))
  expect(peak).toBeGreaterThan(10)
  expect(peak).toBeLessThanOrEqual(18)
  expect(budget.used).toBe(0)
})
