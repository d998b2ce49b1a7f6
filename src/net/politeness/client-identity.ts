import type { Settings } from '../../model/options/index.ts'

const numbers = new WeakMap<object, number>()
let counted = 0

function numberOf(fetch: object): number {
  if (!numbers.has(fetch)) numbers.set(fetch, ++counted)
  return numbers.get(fetch) as number
}

/** They choose among a site's answers, and say nothing of who asks. */
const PREFERENCES = /^accept(?:-|$)/

/** Who a site takes a request to come from. What it told one asker says nothing of what it would tell another. */
export function clientIdentity({ fetch, proxy }: Settings, headers: Record<string, string>): string {
  const telling = Object.entries(headers).filter(([name]) => !PREFERENCES.test(name))
  return JSON.stringify([fetch && numberOf(fetch), proxy || undefined, telling.sort()])
}
