import { Histogram, Registry } from 'prom-client'
import { expect, test } from 'vitest'
import { timesByRoute } from './counters.ts'

test("the times read as prom-client's own histogram does", async () => {
  const [ours, theirs] = [new Registry(), new Registry()]
  const note = timesByRoute(ours, 'seconds', 'Time')
  const buckets = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]
  const histogram = new Histogram({
    name: 'seconds',
    help: 'Time',
    labelNames: ['route'],
    buckets,
    registers: [theirs],
  })
  for (const [route, seconds] of [
    ['/a', 0],
    ['/a', 0.005],
    ['/b', 0.3],
    ['/a', 60],
  ]) {
    note(route, seconds)
    histogram.observe({ route }, seconds)
  }
  expect(await ours.metrics()).toBe(await theirs.metrics())
})
