export interface Bounds {
  concurrency: number
  perSite: number
  /** How many items may wait while the list is read on in search of another site. */
  lookahead: number
}

interface Site<Item> {
  name: string
  waiting: Item[]
  running: number
}

/**
 * Runs `work` on each item, so many at once and so many for each site. Sites take turns.
 * If the list or a piece of work fails, what has begun is finished before the failure is thrown.
 */
export async function runBySite<Item extends { site: string }>(
  items: AsyncIterable<Item>,
  { concurrency, perSite, lookahead }: Bounds,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const sites = new Map<string, Site<Item>>()
  /** The sites that have both an item waiting and room for it, in the order of their turns. */
  const ready = new Set<Site<Item>>()
  const failures: unknown[] = []
  let running = 0
  let waiting = 0
  let wake = (): void => {}
  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve))

  function review(site: Site<Item>): void {
    if (site.waiting.length > 0 && site.running < perSite) ready.add(site)
    else if (site.running === 0) sites.delete(site.name)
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
        .catch((error: unknown) => failures.push(error))
        .then(() => {
          running--
          site.running--
          review(site)
          startWhatFits()
          wake()
        })
    }
  }

  try {
    for await (const item of items) {
      const site = sites.get(item.site) ?? { name: item.site, waiting: [], running: 0 }
      sites.set(site.name, site)
      site.waiting.push(item)
      waiting++
      review(site)
      startWhatFits()
      while (failures.length === 0 && waiting >= lookahead) await change()
      if (failures.length > 0) break
    }
  } finally {
    while (running > 0) await change()
  }
  if (failures.length > 0) throw failures[0]
}
