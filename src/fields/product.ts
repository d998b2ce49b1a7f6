import type { Product } from '../model/preview.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import type { Page } from '../readers/html/page.ts'
import { cleanText, comparisonKey } from '../text/clean.ts'
import { parseDecimal } from '../text/numbers.ts'
import type { Field } from './field.ts'
import { final, jsonLd, microdata, onPage } from './shared/sources.ts'

/** Maps each spelling of an availability, in lower case, to its schema.org name. */
const AVAILABILITY = new Map(
  Object.entries({
    InStock: 'available',
    OutOfStock: 'oos unavailable',
    PreOrder: 'pending',
    BackOrder: 'availablefororder',
    PreSale: '',
    SoldOut: '',
    Discontinued: '',
    LimitedAvailability: '',
    InStoreOnly: '',
    OnlineOnly: '',
    MadeToOrder: '',
    Reserved: '',
  }).flatMap(([name, aliases]) =>
    `${name.toLowerCase()} ${aliases}`
      .trim()
      .split(' ')
      .map((alias) => [alias, name]),
  ),
)
/** Only unambiguous symbols are listed. `$` and `¥` each stand for several currencies. */
const CURRENCY_BY_SYMBOL: Record<string, string> = {
  '€': 'EUR',
  '£': 'GBP',
  '₹': 'INR',
  '₩': 'KRW',
  '₽': 'RUB',
  '₺': 'TRY',
}

function offersOf(thing: Thing): Product[] {
  const offers = [thing, ...thing.things('hasVariant').slice(0, 1)].flatMap((each) => each.things('offers'))
  return offers.map((offer) => {
    const priced = [offer, ...offer.things('priceSpecification'), ...offer.things('offers').slice(0, 1)]
    const first = (...properties: string[]): string | undefined =>
      priced.flatMap((each) => properties.flatMap((property) => each.texts(property)))[0]
    return { price: first('price', 'lowPrice'), currency: first('priceCurrency'), availability: first('availability') }
  })
}

function productTags(page: Page): Product[] {
  const first = (name: string): string | undefined =>
    ['product', 'og', 'og:product'].flatMap((prefix) => page.meta(`${prefix}:${name}`))[0]
  const price = first('sale_price:amount') ?? first('price:amount')
  const availability = first('availability')
  return price || availability ? [{ price, currency: first('price:currency'), availability }] : []
}

function cleanProduct(product: Product): Product | undefined {
  const written = cleanText(String(product.price ?? ''))
  // schema.org and Open Graph prescribe a decimal point, so the dot in a bare 1.250 is not a thousands separator.
  const price = /^\d{1,15}\.\d{1,8}$/.test(written) ? written : parseDecimal(written)
  const currencyText = `${cleanText(product.currency ?? '').toUpperCase()} ${written}`
  const currency =
    /\b[A-Z]{3}\b/.exec(currencyText)?.[0] ?? CURRENCY_BY_SYMBOL[/[€£₹₩₽₺]/.exec(currencyText)?.[0] ?? '']
  const availability = AVAILABILITY.get(comparisonKey(product.availability?.split('/').at(-1) ?? ''))
  return price || availability ? { price, currency: price && currency, availability } : undefined
}

export const product: Field<Product> = {
  declared: [...final(jsonLd('offers', offersOf)), onPage('product:price', productTags), microdata('offers', offersOf)],
  clean: cleanProduct,
}
