const MAX_TYPED_LENGTH = 64

const normalize = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/** Whether the words differ by at most `edits` insertions, deletions, substitutions or swaps of adjacent letters. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true
  if (a[0] === b[0]) return isWithin(edits, a.slice(1), b.slice(1))
  if (edits === 0) return false
  const skipping = (inA: number, inB: number): boolean => isWithin(edits - 1, a.slice(inA), b.slice(inB))
  return skipping(1, 0) || skipping(0, 1) || skipping(1, 1) || (a[0] === b[1] && a[1] === b[0] && skipping(2, 2))
}

/** Returns the name that a mistyped or abbreviated name most likely refers to. */
export function suggestName(written: string, names: readonly string[]): string | undefined {
  const typed = normalize(written.slice(0, MAX_TYPED_LENGTH))
  if (typed.length < 3) return undefined
  const within = (edits: number): string | undefined => names.find((name) => isWithin(edits, typed, normalize(name)))
  return (
    within(0) ??
    within(1) ??
    names.find((name) => normalize(name).startsWith(typed)) ??
    (typed.length > 5 ? within(2) : undefined)
  )
}
