import type { Fact } from '../../model/facts.ts'
import { formatSize } from '../../text/amounts.ts'
import { formatFact } from '../../text/facts.ts'
import { ENGLISH, type Translation } from './words.ts'

const SAME_AVAILABILITY: Record<string, string> = { SoldOut: 'OutOfStock', PreSale: 'PreOrder' }
const LABELLED_FACT = /^(?:score|tags|readingTime)$/
const SIZE_UNITS: Record<string, string> = { kB: 'kilobyte', MB: 'megabyte', GB: 'gigabyte' }

/** Parses a language tag. It also accepts the POSIX form `de_DE`. Returns `undefined` if the tag is invalid. */
export function parseLocale(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag.replaceAll('_', '-'))
  } catch {
    return undefined
  }
}

/** Writes a card's own words, dates and numbers. A language without a translation gets English words. */
export class CardLocale {
  /** English comes last, because `Intl` would otherwise replace an unknown language with the system's. */
  readonly #tags: string[]
  readonly #translation: Partial<Record<string, string>>
  readonly words: typeof ENGLISH

  constructor(locale?: Intl.Locale, translations: Record<string, Translation> = {}) {
    const { language = 'en', script } = locale?.maximize() ?? {}
    const translation = translations[`${language}-${script}`] ?? translations[language]
    this.#tags = [`${locale ?? 'en'}`, 'en']
    this.#translation = Object.assign(Object.create(null), translation)
    this.words = translation ?? ENGLISH
  }

  #number(value: number, options?: Intl.NumberFormatOptions): string {
    return value.toLocaleString(this.#tags, options)
  }

  /** Writes a number with the right plural form of a word. */
  count(forms: string, value: number, notation?: 'compact'): string {
    const amount = this.#number(value, { notation, maximumFractionDigits: 1 })
    // After an abbreviation such as "4.1K", the word agrees with "thousand" and not with the last digit.
    const category = new Intl.PluralRules(this.#tags).select(/\p{L}/u.test(amount) ? 1000 : value)
    const list = forms.split('|')
    const form = (category === 'one' ? list[0] : /two|few/.test(category) && list[1]) || list.at(-1) || ''
    return form.includes('#') ? form.replace('#', amount) : `${amount} ${form}`
  }

  /** Formats the day as the publisher wrote it, without converting between time zones. */
  day(date: string): string {
    const [written, , month, day] = /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(0[1-9]|[12]\d|3[01]))?)?/.exec(date) ?? []
    if (!written) return ''
    // Plain English puts the day first. A year or a month cannot be converted to another calendar.
    const isPlain = this.#tags[0] === 'en'
    const text = new Date(written).toLocaleDateString(isPlain ? 'en-GB' : this.#tags, {
      timeZone: 'UTC',
      year: 'numeric',
      month: month ? 'short' : undefined,
      day: day ? 'numeric' : undefined,
      calendar: day ? undefined : 'gregory',
    })
    return isPlain ? text.replace('Sept', 'Sep') : text
  }

  price(price: string, currency: string): string {
    if (!/^\d+(?:\.\d+)?$/.test(price)) return price && `${price} ${currency}`.trim()
    if (/^[a-z]{3}$/i.test(currency))
      return this.#number(+price, { style: 'currency', currency, maximumFractionDigits: 4 })
    const decimals = Math.min(8, price.split('.')[1]?.length ?? 0)
    return `${this.#number(+price, { minimumFractionDigits: decimals })} ${currency}`.trim()
  }

  size(bytes: number): string {
    const [amount, symbol = ''] = formatSize(bytes).split(' ')
    const unit = SIZE_UNITS[symbol]
    return unit ? this.#number(Number(amount), { style: 'unit', unit }) : `${this.#number(bytes)} B`
  }

  /** A rare availability, such as `Reserved`, has no translation. It is left out and not shown in English. */
  availability(name: string): string {
    if (this.words !== ENGLISH) return this.#translation[SAME_AVAILABILITY[name] ?? name] ?? ''
    return name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  }

  fact({ name, label, value }: Fact): string {
    const word = this.#translation[name]
    if (typeof value === 'number') {
      if (word && LABELLED_FACT.test(name)) return `${word}: ${this.#number(value, { notation: 'compact' })}`
      if (word) return this.count(word, value, 'compact')
    } else if (name === 'starts') return this.day(value)
    else if (name === 'state') return this.#translation[value] ?? value
    else if (name === 'time' && this.words !== ENGLISH)
      return value.replace(/(\d+) (h|min)\b/g, (_, amount, symbol) =>
        this.#number(+amount, { style: 'unit', unit: symbol === 'h' ? 'hour' : 'minute' }),
      )
    // A count that the page gives as text, such as "4 to 6", is labelled with the plural.
    const translated = word?.split('|').at(-1)?.replace('#', '')
    return formatFact({ name, label: translated ?? label, value }, this.#tags)
  }
}
