export interface SchedulerLimits {
  concurrency: number
  perSite: number
  /** How many items may wait while the list is read further to find an item of another site. */
  lookahead: number
}

/** Items of sites that are backing off do not count against the lookahead, until the total is this multiple of it. */
const MAX_LOOKAHEAD_FACTOR = 20

interface SiteQueue<Item> {
  name: string
  waiting: Item[]
  running: number
  /** How many items may run at once. A backoff resets it to one, and each success raises it a little (AIMD). */
  limit: number
  backoff?: { until: number; timer: NodeJS.Timeout }
}

/**
 * Runs `work` on each item, within a total limit and a per-site limit, taking the sites round-robin. If `work` returns a
 * number, the site backs off for that many milliseconds and the item is retried first. If the list or any work fails,
 * the work in progress is finished before the error is thrown.
 *
 * Unlike `HostLimiter`, this queues items that have not started, so their timeouts are not running yet.
 */
export async function runBySite<Item extends { site: string }>(
  items: AsyncIterable<Item>,
  { concurrency, perSite, lookahead }: SchedulerLimits,
  work: (item: Item) => Promise<number | undefined>,
): Promise<void> {
  const sites = new Map<string, SiteQueue<Item>>()
  /** The sites that have an item waiting and are below their limit, in round-robin order. */
  const ready = new Set<SiteQueue<Item>>()
  const backingOff = new Set<SiteQueue<Item>>()
  const failures: unknown[] = []
  let running = 0
  let waiting = 0
  let wake = (): void => {}
  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve))

  function review(site: SiteQueue<Item>): void {
    if (site.backoff) return
    if (site.waiting.length > 0 && site.running + 1 <= site.limit) ready.add(site)
    else if (site.running === 0) sites.delete(site.name)
  }

  function resume(site: SiteQueue<Item>): void {
    review(site)
    startWhatFits()
    wake()
  }

  function requeue(item: Item, site: SiteQueue<Item>, milliseconds: number): void {
    site.waiting.unshift(item)
    waiting++
    site.limit = 1
    ready.delete(site)
    backingOff.add(site)
    clearTimeout(site.backoff?.timer)
    const until = Math.max(site.backoff?.until ?? 0, performance.now() + milliseconds)
    const timer = setTimeout(
      () => {
        site.backoff = undefined
        backingOff.delete(site)
        resume(site)
      },
      Math.max(1, until - performance.now()),
    )
    site.backoff = { until, timer }
  }

  function isFarAhead(): boolean {
    if (waiting < lookahead) return false
    const deferred = [...backingOff].reduce((sum, site) => sum + site.waiting.length, 0)
    return waiting - deferred >= lookahead || waiting >= lookahead * MAX_LOOKAHEAD_FACTOR
  }

  function startWhatFits(): void {
    for (const site of ready) {
      if (running >= concurrency || failures.length > 0) return
      ready.delete(site)
      const item = site.waiting.shift() as Item
      waiting--
      running++
      site.running++
      review(site)
      work(item)
        .catch((error: unknown) => void failures.push(error))
        .then((delay) => {
          running--
          site.running--
          if (delay === undefined) site.limit = Math.min(perSite, site.limit + 1 / (4 * site.limit))
          else requeue(item, site, delay)
          resume(site)
        })
    }
  }

  try {
    for await (const item of items) {
      const site = sites.get(item.site) ?? { name: item.site, waiting: [], running: 0, limit: perSite }
      sites.set(site.name, site)
      site.waiting.push(item)
      waiting++
      review(site)
      startWhatFits()
      while (failures.length === 0 && isFarAhead()) await change()
      if (failures.length > 0) break
    }
    while (failures.length === 0 && running + waiting > 0) await change()
  } finally {
    while (running > 0) await change()
    for (const { backoff } of backingOff) clearTimeout(backoff?.timer)
  }
  if (failures.length > 0) throw failures[0]
}
