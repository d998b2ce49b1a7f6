const NUMBER = /\d+(?:[ '’\u00a0\u202f]\d{3}(?!\d)|[.,]\d+)*/

/** Returns the first number in a text as a plain decimal, whatever its separators: `1.299,00 €` becomes `1299.00`. */
export function parseDecimal(text: string): string | undefined {
  const written = NUMBER.exec(text.slice(0, 200))?.[0].replace(/[^\d.,]/g, '')
  if (!written) return undefined
  const groups = written.split(/[.,]/)
  const marks = new Set(written.match(/[.,]/g))
  const last = groups.at(-1) ?? ''
  const isGrouping =
    marks.size === 1 && last.length === 3 && (groups.length > 2 || /^[1-9]\d{0,2}$/.test(groups[0] ?? ''))
  return groups.length === 1 || isGrouping ? groups.join('') : `${groups.slice(0, -1).join('')}.${last}`
}

const COUNT = /(-?)(\d[\d.,\u00a0\u202f]*)\s?([kmb](?![a-z]))?/i
const MULTIPLIERS: Record<string, number> = { k: 1e3, m: 1e6, b: 1e9 }

/** Returns the first count in a text. It reads forms such as `1,204`, `77.4k` and `-3`. */
export function parseCount(text: string | undefined): number | undefined {
  const [, sign, digits, multiple = ''] = COUNT.exec(text?.slice(0, 200) ?? '') ?? []
  const count =
    digits && Math.round(Number(sign + (parseDecimal(digits) ?? '')) * (MULTIPLIERS[multiple.toLowerCase()] ?? 1))
  return Number.isSafeInteger(count) ? (count as number) : undefined
}
