/** An id's count before the current cost was added, and the time at which the count next goes down. */
export interface WindowCount {
  used: number
  endsAt: number
}

/** A rate-limiting algorithm. It adds a cost only if that fits within `max`. */
export interface WindowAlgorithm {
  /** Counts in this process. */
  inMemory(): (id: string, cost: number, max: number, length: number) => WindowCount
  /**
   * The same algorithm as a Redis script, which makes the check and the increment atomic. It takes the cost, the maximum
   * and the window's length. It returns the count and the milliseconds left, which are negative if no window is open.
   */
  script: string
  /** Goes between the namespace and the id, so that two algorithms never share a key. */
  infix: string
}

const MAX_IDS = 100_000

/**
 * Stores `value` as the newest. When the map is full, a tenth is evicted at once, so that each new id does not cause a
 * sweep. lru-cache is not used, because `import 'descry'` would then load it for every program.
 */
export function keepNewest<Value extends { endsAt: number }>(kept: Map<string, Value>, id: string, value: Value): void {
  kept.delete(id)
  if (kept.set(id, value).size <= MAX_IDS) return
  const now = Date.now()
  for (const [each, { endsAt }] of kept) if (endsAt <= now) kept.delete(each)
  for (const each of kept.keys()) if (kept.size > MAX_IDS * 0.9) kept.delete(each)
}
