export interface SchedulerLimits {
  concurrency: number
  perSite: number
  /** How many items may wait while the list is read on in search of another site. */
  lookahead: number
}

/** The items of sites that rest may wait beyond the lookahead, up to so many times it. */
const STRETCH = 20

interface SiteQueue<Item> {
  name: string
  waiting: Item[]
  running: number
  /** How many may run. It falls to one with a rest, and grows back slowly. */
  room: number
  rest?: { until: number; timer: NodeJS.Timeout }
}

/**
 * Runs `work` on each item, so many at once and so many for each site. Sites take turns.
 * Where `work` gives a number, the item's site rests for so many milliseconds, and the item is then its first.
 * If the list or a piece of work fails, what has begun is finished before the failure is thrown.
 */
export async function runBySite<Item extends { site: string }>(
  items: AsyncIterable<Item>,
  { concurrency, perSite, lookahead }: SchedulerLimits,
  work: (item: Item) => Promise<number | undefined>,
): Promise<void> {
  const sites = new Map<string, SiteQueue<Item>>()
  /** The sites that have both an item waiting and room for it, in the order of their turns. */
  const ready = new Set<SiteQueue<Item>>()
  const resting = new Set<SiteQueue<Item>>()
  const failures: unknown[] = []
  let running = 0
  let waiting = 0
  let wake = (): void => {}
  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve))

  function review(site: SiteQueue<Item>): void {
    if (site.rest) return
    if (site.waiting.length > 0 && site.running + 1 <= site.room) ready.add(site)
    else if (site.running === 0) sites.delete(site.name)
  }

  function goOnWith(site: SiteQueue<Item>): void {
    review(site)
    startWhatFits()
    wake()
  }

  function putBack(item: Item, site: SiteQueue<Item>, milliseconds: number): void {
    site.waiting.unshift(item)
    waiting++
    site.room = 1
    ready.delete(site)
    resting.add(site)
    clearTimeout(site.rest?.timer)
    const until = Math.max(site.rest?.until ?? 0, performance.now() + milliseconds)
    const timer = setTimeout(
      () => {
        site.rest = undefined
        resting.delete(site)
        goOnWith(site)
      },
      Math.max(1, until - performance.now()),
    )
    site.rest = { until, timer }
  }

  function isFarAhead(): boolean {
    if (waiting < lookahead) return false
    const atRest = [...resting].reduce((sum, site) => sum + site.waiting.length, 0)
    return waiting - atRest >= lookahead || waiting >= lookahead * STRETCH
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
        .then((rest) => {
          running--
          site.running--
          if (rest === undefined) site.room = Math.min(perSite, site.room + 1 / (4 * site.room))
          else putBack(item, site, rest)
          goOnWith(site)
        })
    }
  }

  try {
    for await (const item of items) {
      const site = sites.get(item.site) ?? { name: item.site, waiting: [], running: 0, room: perSite }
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
    for (const { rest } of resting) clearTimeout(rest?.timer)
  }
  if (failures.length > 0) throw failures[0]
}
