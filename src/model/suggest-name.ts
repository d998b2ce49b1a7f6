const MAX_TYPED = 64

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/** Whether at most `slips` letters that are added, dropped, changed or swapped make one word of the other. */
function isWithin(slips: number, a: string, b: string): boolean {
  if (a === b) return true
  if (a[0] === b[0]) return isWithin(slips, a.slice(1), b.slice(1))
  if (slips === 0) return false
  const skipping = (inA: number, inB: number): boolean => isWithin(slips - 1, a.slice(inA), b.slice(inB))
  return skipping(1, 0) || skipping(0, 1) || skipping(1, 1) || (a[0] === b[1] && a[1] === b[0] && skipping(2, 2))
}

/** The name that a mistyped or shortened one was likely meant to be. */
export function suggestName(written: string, names: readonly string[]): string | undefined {
  const typed = plain(written.slice(0, MAX_TYPED))
  if (typed.length < 3) return undefined
  const within = (slips: number): string | undefined => names.find((name) => isWithin(slips, typed, plain(name)))
  return (
    within(0) ??
    within(1) ??
    names.find((name) => plain(name).startsWith(typed)) ??
    (typed.length > 5 ? within(2) : undefined)
  )
}
