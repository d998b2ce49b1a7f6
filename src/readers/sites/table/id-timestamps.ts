/** A timestamp may be this many milliseconds in the future, in case our clock is slow. */
const MAX_CLOCK_SKEW = 24 * 60 * 60_000

/** Parses a number whose digits are the characters of `alphabet`. Returns `undefined` if the text is not one. */
export function parseBigInt(text: string, alphabet = '0123456789'): bigint | undefined {
  if (!text || text.length > 30 || [...text].some((digit) => !alphabet.includes(digit))) return undefined
  return [...text].reduce((sum, digit) => sum * BigInt(alphabet.length) + BigInt(alphabet.indexOf(digit)), 0n)
}

/** Where a Snowflake-style id stores the time at which it was created. */
interface IdBitLayout {
  /** The number of low bits that are not part of the timestamp. */
  shift: number
  /** The timestamp's unit, in milliseconds. The default is 1. */
  unit?: number
  /** The time that the timestamp counts from, in milliseconds since 1970. The default is 0. */
  epoch?: number
  /** The earliest plausible date. An id that decodes to an earlier one is a plain counter, with no timestamp. */
  since: string
}

/** Returns the time stored in an id, rounded down to the second, or `undefined` if the time is not plausible. */
export function dateFromId(
  id: bigint | undefined,
  { shift, unit = 1, epoch = 0, since }: IdBitLayout,
): Date | undefined {
  const time = id === undefined ? Number.NaN : Number(id >> BigInt(shift)) * unit + epoch
  return time > Date.parse(since) && time < Date.now() + MAX_CLOCK_SKEW ? new Date(time - (time % 1000)) : undefined
}

const SHORTCODE_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'

/** Returns the time in an Instagram or Threads shortcode. A private post's shortcode ends in a 28-character key. */
export const dateFromShortcode = (code = ''): Date | undefined =>
  dateFromId(parseBigInt(code.length > 28 ? code.slice(0, -28) : code, SHORTCODE_ALPHABET), {
    shift: 23,
    epoch: 1_314_220_021_721,
    since: '2012-01-01',
  })

/** Converts seconds since 1970 to a date. */
export const dateFromUnixTime = (seconds: number | undefined): Date | undefined =>
  seconds ? new Date(seconds * 1000) : undefined
