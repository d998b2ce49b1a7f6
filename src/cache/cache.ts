import { DescryError } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { Entry } from './entry.ts'
import { Flights } from './flights.ts'
import { picturesOf } from './key.ts'
import { failed, type Landing, type Loaded, landed, SETBACK_TTL } from './landing.ts'
import type { Layers } from './layers.ts'
import type { PlaceSource } from './places.ts'
import type { Slot } from './stores/store.ts'
import { Visit, type VisitManner } from './visit.ts'

export type CacheStatus = 'HIT' | 'MISS' | 'BYPASS'

export interface Cached {
  body: string
  status: CacheStatus
  /** Its whole lifetime, and how much of that is left before a refresh is due, in milliseconds. */
  ttl: number
  freshFor: number
}

export interface Manner extends VisitManner {
  /** Fetch again in place of giving a setback that is kept. */
  retriesSetbacks?: boolean
  /** Called when nothing that is kept will do. It may refuse by throwing. */
  onMiss?(): Promise<void>
}

export interface Lookup {
  slot: Slot
  /** Of a link with no scheme: the slot of its https spelling, whose good entries it shares. */
  secureSlot?: Slot
  /** Missing for what is made from another entry, with no request of its own. */
  site?: string
  settings: Settings
  /** `held` is the entry that is being refreshed. */
  load(settings: Settings, enterSite: Visit['enterSite'], held?: Entry): Promise<Loaded>
}

/** A failure or a wall has a key of its own, so that no race can put it in a good entry's place. */
const setbackSlotOf = (slot: Slot): Slot => ({ ...slot, key: `!${slot.key}` })

const statuses = new WeakMap<object, CacheStatus>()

/** Whether a failure came from the cache. */
export const cacheStatusOf = (error: unknown): CacheStatus | undefined => statuses.get(Object(error))

/** Lifetimes, refreshes and shared fetches, for anything that is loaded from a site. */
export class Cache {
  readonly #layers: Layers | undefined
  readonly #ownTtl: number
  readonly #places: PlaceSource
  readonly #flights = new Flights<Landing>()

  /** With no `layers` nothing is kept, but fetches are still shared and capped. */
  constructor(layers: Layers | undefined, ownTtl: number, places: PlaceSource) {
    this.#layers = layers
    this.#ownTtl = ownTtl
    this.#places = places
  }

  async get(lookup: Lookup, manner: Manner = {}): Promise<Cached> {
    const { slot, secureSlot, settings } = lookup
    const { ttl, staleTtl } = settings
    settings.signal?.throwIfAborted()
    const layers = settings.force ? undefined : this.#layers
    const secure = await layers?.get(secureSlot ?? slot)
    let held = secureSlot && !(secure && ageOf(secure) < ttl) ? ((await layers?.get(slot)) ?? secure) : secure
    if (held && ageOf(held) < ttl) {
      // A caller who would take an older copy has it kept for that long.
      if (held.keptUntil < held.storedAt + ttl) {
        const place = held === secure ? (secureSlot ?? slot) : slot
        held = { ...held, keptUntil: held.storedAt + ttl }
        await layers?.set(place, held)
      }
      if (staleTtl !== false && ageOf(held) >= staleTtl) this.#refresh(lookup, manner, held).catch(() => {})
      return served(held, 'HIT', settings)
    }
    const setback = layers && !manner.retriesSetbacks && (await this.#setback(lookup))
    // A flight may have landed while the store was asked.
    held = layers?.inMemory(slot) ?? (secureSlot && layers?.inMemory(secureSlot)) ?? held
    if (held && ageOf(held) < ttl) return served(held, 'HIT', settings)
    if (setback) return served(setback, 'HIT', settings)
    if (manner.onMiss) return manner.onMiss().then(() => this.get(lookup, { ...manner, onMiss: undefined }))
    const { entry, cause } = await this.#fetch(lookup, manner, held)
    return served(entry, layers ? 'MISS' : 'BYPASS', settings, cause)
  }

  /** Removes every variant of a link, and its pictures. False if the store could not be told. */
  async forget(family: string): Promise<boolean> {
    const layers = this.#layers
    this.#flights.disown(family)
    if (!layers) return true
    const isDropped = await this.#drop(layers, family, await layers.entriesOf(family), Date.now())
    if (!isDropped || !(await layers.isWritten())) return false
    await layers.outlastCopies()
    return true
  }

  async #drop(layers: Layers, family: string, entries: Entry[], at: number): Promise<boolean> {
    const until = entries.reduce((last, { keptUntil }) => Math.max(last, keptUntil), at + 2 * this.#ownTtl)
    const pictures = [...new Set(entries.flatMap(picturesOf))].filter((picture) => picture !== family)
    for (const picture of pictures) this.#flights.disown(picture)
    return (await Promise.all([family, ...pictures].map((each) => layers.drop(each, at, until)))).every(Boolean)
  }

  async #setback({ slot, settings }: Lookup): Promise<Entry | undefined> {
    const entry = await this.#layers?.get(setbackSlotOf(slot))
    const { timeout = 0, retries = 0 } = entry?.effort ?? {}
    return timeout >= settings.timeout && retries >= settings.retries ? entry : undefined
  }

  async #refresh(lookup: Lookup, manner: Manner, held: Entry): Promise<void> {
    const setback = await this.#setback(lookup)
    if (setback && setback.storedAt >= held.storedAt) return
    // The caller has its answer, and has no more part in it.
    await this.#fetch(
      { ...lookup, settings: { ...lookup.settings, signal: undefined } },
      { refusal: manner.refusal },
      held,
    )
  }

  #fetch(lookup: Lookup, manner: Manner, held?: Entry): Promise<Landing> {
    return this.#flights.share(lookup.slot, lookup.settings, async (signal, isLatest) => {
      const visit = new Visit(this.#places, manner)
      const landing = await this.#load(lookup, visit, signal, held).finally(() => visit.end())
      if (this.#layers) await this.#keep(this.#layers, lookup, landing, isLatest)
      return landing
    })
  }

  async #load({ site, settings, load }: Lookup, visit: Visit, signal?: AbortSignal, held?: Entry): Promise<Landing> {
    const { timeout } = settings
    const left = site === undefined ? timeout : await visit.begin(site, { timeout, signal })
    const attempt = { settings, left, begunAt: Date.now(), leastTtl: this.#ownTtl }
    try {
      const loaded = await load({ ...settings, signal, timeout: left }, visit.enterSite, held)
      return landed(visit.wasRefused ? { ...loaded, isSetback: true } : loaded, attempt)
    } catch (error) {
      if (signal?.aborted) throw error
      return failed(error, attempt)
    }
  }

  async #keep(layers: Layers, lookup: Lookup, landing: Landing, isLatest: () => boolean): Promise<void> {
    const { slot, secureSlot = slot, settings } = lookup
    const { entry, isGone, fellBack } = landing
    const isRenewed = settings.force && !entry.effort
    if (isRenewed || isGone) {
      const entries = await layers.entriesOf(slot.family)
      // Or the variants of a link that is gone would keep dropping each other's failures.
      if (isLatest() && (settings.force || entries.some(({ effort }) => !effort))) {
        this.#flights.disown(slot.family, slot.key)
        await this.#drop(layers, slot.family, entries, entry.begunAt)
      }
    }
    if (isLatest()) await layers.set(entry.effort ? setbackSlotOf(slot) : fellBack ? slot : secureSlot, entry)
  }
}

const ageOf = ({ storedAt }: Entry): number => Math.max(0, Date.now() - storedAt)

function served(entry: Entry, status: CacheStatus, settings: Settings, cause?: unknown): Cached {
  const { body, failure, effort } = entry
  const age = ageOf(entry)
  if (failure) {
    const retryAfter = failure.retryAfter && Math.max(0, failure.retryAfter - (status === 'HIT' ? age : 0))
    const error = new DescryError(failure.code, failure.message, { ...failure, retryAfter, cause })
    statuses.set(error, status)
    throw error
  }
  const ttl = effort ? SETBACK_TTL : Math.min(settings.ttl, entry.keptUntil - entry.storedAt)
  const dueAt = settings.staleTtl === false ? ttl : Math.min(ttl, settings.staleTtl)
  return { body, status, ttl, freshFor: Math.max(0, dueAt - age) }
}
