const MAX_CLOCK_SKEW = 24 * 60 * 60_000

/** A number written with the digits of `alphabet`, if it is one. */
export function parseBigInt(text: string, alphabet = '0123456789'): bigint | undefined {
  if (!text || text.length > 30 || [...text].some((digit) => !alphabet.includes(digit))) return undefined
  return [...text].reduce((sum, digit) => sum * BigInt(alphabet.length) + BigInt(alphabet.indexOf(digit)), 0n)
}

interface IdBitLayout {
  /** The bits below the time. */
  shift: number
  /** Milliseconds in one step of it. */
  unit?: number
  epoch?: number
  /** Ids that come out before this day are plain counters. */
  since: string
}

/** The time that an id holds, to the second. */
export function dateFromId(
  id: bigint | undefined,
  { shift, unit = 1, epoch = 0, since }: IdBitLayout,
): Date | undefined {
  const time = id === undefined ? Number.NaN : Number(id >> BigInt(shift)) * unit + epoch
  return time > Date.parse(since) && time < Date.now() + MAX_CLOCK_SKEW ? new Date(time - (time % 1000)) : undefined
}

const SHORTCODE_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'

/** Of Instagram and Threads. That of a private post has a key of 28 letters after it. */
export const dateFromShortcode = (code = ''): Date | undefined =>
  dateFromId(parseBigInt(code.length > 28 ? code.slice(0, -28) : code, SHORTCODE_ALPHABET), {
    shift: 23,
    epoch: 1_314_220_021_721,
    since: '2012-01-01',
  })

/** From seconds since 1970, as APIs give them. */
export const dateFromUnixTime = (seconds: number | undefined): Date | undefined =>
  seconds ? new Date(seconds * 1000) : undefined
