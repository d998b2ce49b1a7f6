import * as v from 'valibot'
import { type OptionTable, wholeNumber } from './spec.ts'

/** A key-value store for the `cache` option. A Keyv instance fits this interface. Each method may return a promise. */
export interface CacheStore {
  /** Returns the string that is stored under `key`, or `undefined` if there is none. */
  get(key: string): unknown
  /** Stores `value` under `key` for `ttl` milliseconds. */
  set(key: string, value: string, ttl: number): unknown
  /** Removes an entry. If the store lacks this method, Descry overwrites the entry instead. */
  delete?(key: string): unknown
}

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
export const MAX_TTL: number = 31 * DAY

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY }
const DURATION =
  /^(\d{1,15}(?:\.\d{1,9})?) ?(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?)?$/

function parseDuration(text: string): number {
  const [, amount, unit = 'ms'] = DURATION.exec(text.trim().toLowerCase()) ?? []
  return Math.round(Number(amount) * (UNITS[unit] ?? UNITS[unit.charAt(0)] ?? Number.NaN))
}

/** Writes milliseconds in the largest unit, up to days, that divides them, such as `90s` or `7d`. */
export function formatTime(milliseconds: number): string {
  const [unit, size] = Object.entries(UNITS).findLast(([, each]) => each <= DAY && milliseconds % each === 0) ?? [
    'ms',
    1,
  ]
  return `${milliseconds / size}${unit}`
}

/** Accepts milliseconds, or text such as `90s`, `1h` or `7d`. The words `min` and `max` stand for the bounds. */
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

/** The options that control how one call uses the cache. */
export const cacheOptions = {
  /**
   * The maximum age of a cached preview, from 1 minute to 31 days. Pass milliseconds, a time such as `'1h'` or `'7d'`,
   * `'min'` or `'max'`. Only a previewer from `createPreviewer` has a cache.
   * @defaultValue 86400000 (24 hours)
   */
  ttl: {
    schema: v.optional(duration(MINUTE, MAX_TTL), DAY),
    about: 'How long a cached preview may be served, from 1m to 31d',
    expects: 'from 1 minute to 31 days: milliseconds, a time such as "90s", "1h" or "7d", "min" or "max"',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * Turns on stale-while-revalidate. A cached preview that is older than this is returned at once and refreshed in the
   * background. Pass milliseconds or a time such as `'1h'`. It must not exceed `ttl`.
   * @defaultValue false
   */
  staleTtl: {
    schema: v.optional(v.union([v.literal(false), duration(0, MAX_TTL)]), false),
    about: 'Serve a cached preview older than this, but refresh it in the background (stale-while-revalidate)',
    expects: 'false, or a time no longer than ttl, in milliseconds or as "90s", "1h" or "7d"',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * Fetches the link again even if it is cached, and removes the link's other cached variants.
   * @defaultValue false
   */
  force: {
    schema: v.optional(v.boolean(), false),
    about: 'Fetch the link again, and remove its other cached variants',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
} satisfies OptionTable

/** The options that are fixed when a previewer is created. A single call cannot change them. */
export const previewerOptions = {
  /**
   * The persistent store behind the memory cache: `'sqlite:PATH'`, a `redis://` or `memcached://` URL, or a Keyv store.
   * If it is `true` or left out, only memory is used. `false` turns the cache off.
   */
  cache: {
    schema: v.optional(
      v.union([
        v.boolean(),
        v.pipe(v.string(), v.regex(/^(?:sqlite:|rediss?:\/\/|memcached:\/\/)./)),
        v.custom<CacheStore>(isStore),
      ]),
    ),
    about:
      'The store behind the memory cache: sqlite:PATH, redis://… or memcached://…. Use true for memory only, or false for no cache',
    expects: 'true, false, "sqlite:PATH", a redis:// or memcached:// URL, or a Keyv store',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * The maximum size of the memory cache, in bytes.
   * @defaultValue 33554432 (32 MiB)
   */
  maxMemoryBytes: {
    schema: v.optional(wholeNumber(1), 32 * 1024 * 1024),
    about: 'The maximum size of the memory cache, in bytes',
    expects: 'a whole number of bytes, at least 1',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * The maximum size of the SQLite cache, in bytes. Images use at most a quarter of this, on Redis too.
   * @defaultValue 536870912 (512 MiB)
   */
  maxDiskBytes: {
    schema: v.optional(wholeNumber(1024 * 1024), 512 * 1024 * 1024),
    about: 'The maximum size of the SQLite cache, in bytes. Images use at most a quarter of this, on Redis too',
    expects: 'a whole number of bytes, at least 1048576',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * The most links to fetch from one site at a time. Other links wait, and the wait counts against `timeout`.
   * @defaultValue 8
   */
  maxPerSite: {
    schema: v.optional(wholeNumber(1), 8),
    about: 'The most links to fetch from one site at a time',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
} satisfies OptionTable
