import type { Fact } from '../model/facts.ts'

/** Facts whose value is clear without its label. */
const SELF_EXPLANATORY = /^(?:state|language|license|community|brand|time|place|journal|starts)$/
const SYMBOLS: Record<string, string> = { additions: '+', deletions: '−', rating: '★ ' }

/** Formats a fact in a few words, such as `4.1K stars`, `★ 8.7/10` or `TypeScript`. */
export function formatFact({ name, label, value }: Fact, locales: string[] = ['en']): string {
  if (typeof value !== 'number') return SELF_EXPLANATORY.test(name) ? value : `${label}: ${value}`
  const amount = new Intl.NumberFormat(locales, { notation: 'compact', maximumFractionDigits: 1 }).format(value)
  if (Object.hasOwn(SYMBOLS, name)) return SYMBOLS[name] + amount + (/ \d+$/.exec(label)?.[0].replace(' ', '/') ?? '')
  if (!label.endsWith('s')) return `${label}: ${amount}`
  return `${amount} ${(value === 1 ? label.replace(/ies$/, 'y').replace(/s$/, '') : label).toLowerCase()}`
}
