/** An id's count as it was before a cost, and when it next goes down. */
export interface WindowCount {
  used: number
  endsAt: number
}

/** One way to count. A cost is added only if it fits within `max`. */
export interface WindowAlgorithm {
  /** Counts in this process. */
  inMemory(): (id: string, cost: number, max: number, length: number) => WindowCount
  /**
   * The same for Redis, as one script, so that no other instance comes between the look and the count. It takes the
   * cost, the maximum and the length, and gives what was used and the milliseconds left, or less than 0 for all.
   */
  script: string
  /** Stands between the namespace and the id, so that two ways never meet at one key. */
  infix: string
}

const MAX_IDS = 100_000

/** Keeps `value` as the newest. Makes room for many at once, so that a flood of ids does not pay for a sweep each. */
export function keepNewest<Value extends { endsAt: number }>(kept: Map<string, Value>, id: string, value: Value): void {
  kept.delete(id)
  if (kept.set(id, value).size <= MAX_IDS) return
  const now = Date.now()
  for (const [each, { endsAt }] of kept) if (endsAt <= now) kept.delete(each)
  for (const each of kept.keys()) if (kept.size > MAX_IDS * 0.9) kept.delete(each)
}
