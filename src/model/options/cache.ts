import * as v from 'valibot'
import { type OptionTable, wholeNumber } from './spec.ts'

/** The part of Keyv that Descry uses. `ttl` is in milliseconds. */
export interface CacheStore {
  get(key: string): unknown
  set(key: string, value: string, ttl: number): unknown
  /** Without it, an entry that is to go is overwritten. */
  delete?(key: string): unknown
}

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
const MAX_TTL = 31 * DAY

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY }
const DURATION =
  /^(\d{1,15}(?:\.\d{1,9})?) ?(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?)?$/

function parseDuration(text: string): number {
  const [, amount, unit = 'ms'] = DURATION.exec(text.trim().toLowerCase()) ?? []
  return Math.round(Number(amount) * (UNITS[unit] ?? UNITS[unit.charAt(0)] ?? Number.NaN))
}

/** Milliseconds, or text such as `90s`, `1h` or `7d`. `min` and `max` name the bounds. */
export const duration = (min: number, max: number): v.GenericSchema<number | string, number> =>
  v.pipe(
    v.union([v.number(), v.string()]),
    v.transform((given) => {
      if (typeof given === 'number') return given
      return given === 'min' ? min : given === 'max' ? max : parseDuration(given)
    }),
    wholeNumber(min, max),
  )

const isStore = (value: unknown): boolean =>
  typeof (value as CacheStore | null)?.get === 'function' && typeof (value as CacheStore).set === 'function'

/** How one preview uses the cache. */
export const cacheOptions = {
  ttl: {
    schema: v.optional(duration(MINUTE, MAX_TTL), DAY),
    about: 'How long a cached preview may be served, from 1m to 31d',
    expects: 'from 1 minute to 31 days: milliseconds, a time such as "90s", "1h" or "7d", "min" or "max"',
    text: 'string',
    setBy: 'caller',
  },
  staleTtl: {
    schema: v.optional(v.union([v.literal(false), duration(0, MAX_TTL)]), false),
    about: 'Past this age, serve the cached preview and refresh it in the background',
    expects: 'false, or up to ttl: milliseconds or a time such as "90s", "1h" or "7d"',
    text: 'string',
    setBy: 'caller',
  },
  force: {
    schema: v.optional(v.boolean(), false),
    about: 'Fetch afresh, and drop every other cached variant of the link',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
} satisfies OptionTable

/** What a previewer is made with, and a single call cannot change. */
export const previewerOptions = {
  cache: {
    schema: v.optional(
      v.union([
        v.boolean(),
        v.pipe(v.string(), v.regex(/^(?:sqlite:|rediss?:\/\/|memcached:\/\/)./)),
        v.custom<CacheStore>(isStore),
      ]),
    ),
    about:
      'The store behind the memory cache: sqlite:PATH, redis://… or memcached://…; true for none, false for no cache',
    expects: 'true, false, "sqlite:PATH", a redis:// or memcached:// URL, or a Keyv store',
    text: 'string',
    setBy: 'operator',
  },
  maxMemoryBytes: {
    schema: v.optional(wholeNumber(1), 32 * 1024 * 1024),
    about: 'The size of the cache in memory',
    expects: 'a whole number of bytes, at least 1',
    text: 'number',
    setBy: 'operator',
  },
  maxDiskBytes: {
    schema: v.optional(wholeNumber(1024 * 1024), 512 * 1024 * 1024),
    about: 'The size of the cache in SQLite; pictures take at most a quarter of it, on Redis too',
    expects: 'a whole number of bytes, at least 1048576',
    text: 'number',
    setBy: 'operator',
  },
  maxPerSite: {
    schema: v.optional(wholeNumber(1), 8),
    about: 'Links of one site to fetch at once; the others wait their turn',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
} satisfies OptionTable
