// Metrics whose labels are looked at only when they are read, since that costs more than the counting.

import { Counter, type Metric, type Registry } from 'prom-client'

export type IncrementCounter = (value: string | number, group?: string) => void

const BOUNDS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, Number.POSITIVE_INFINITY]

export function createDeferredCounter(
  registry: Registry,
  name: string,
  help: string,
  label: string,
  groupLabel?: string,
): IncrementCounter {
  const groups = new Map<string, Map<string | number, number>>()
  new Counter({
    name,
    help,
    labelNames: groupLabel ? [groupLabel, label] : [label],
    registers: [registry],
    collect() {
      for (const [group, counts] of groups) {
        for (const [value, count] of counts)
          this.inc({ ...(groupLabel && { [groupLabel]: group }), [label]: value }, count)
      }
      groups.clear()
    },
  })
  return (value, group = '') => {
    let counts = groups.get(group)
    if (!counts) {
      counts = new Map()
      groups.set(group, counts)
    }
    counts.set(value, (counts.get(value) ?? 0) + 1)
  }
}

/** A histogram of seconds. */
export function timesByRoute(registry: Registry, name: string, help: string): (route: string, seconds: number) => void {
  const routes = new Map<string, { sum: number; upTo: number[] }>()
  const values = (): object[] =>
    [...routes].flatMap(([route, { sum, upTo }]) => [
      ...BOUNDS.map((bound, index) => ({
        metricName: `${name}_bucket`,
        labels: { le: Number.isFinite(bound) ? bound : '+Inf', route },
        value: upTo[index],
      })),
      { metricName: `${name}_sum`, labels: { route }, value: sum },
      { metricName: `${name}_count`, labels: { route }, value: upTo.at(-1) },
    ])
  const get = (): object => ({ name, help, type: 'histogram', aggregator: 'sum', values: values() })
  registry.registerMetric({ name, get } as unknown as Metric)
  return (route, seconds) => {
    const times = routes.get(route) ?? { sum: 0, upTo: BOUNDS.map(() => 0) }
    routes.set(route, times)
    times.sum += seconds
    for (let index = BOUNDS.length - 1; seconds <= (BOUNDS[index] ?? -1); index--) (times.upTo[index] as number)++
  }
}
