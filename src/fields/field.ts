import type { Rank } from '../model/claim.ts'
import type { FieldName, FieldValues } from '../model/preview.ts'
import { type Candidate, type Evidence, winnerOf } from '../readers/evidence.ts'

/** One place where a field's value may be found, such as a meta tag or the byline. */
export interface FieldSource<T> {
  /** The name shown in `preview.sources` and by `--explain`. */
  name: string
  /** Returns the values found, best first. */
  read(evidence: Evidence): Iterable<T | undefined>
  /** If true, a value from this source settles the field, so the rest of the page need not be read for it. */
  isFinal?: boolean
  /** Replaces the field's own `reject`. A last-resort source uses this to accept values that are better than none. */
  reject?: Field<T>['reject']
}

/** The rules that choose the value of one `Preview` field. The first candidate that is not rejected wins. */
export interface Field<T> {
  /** Sources in which the publisher declares the value, most trusted first. */
  declared: FieldSource<T>[]
  /** Sources that guess the value from the page's content or URL. Every claim outranks them. */
  guessed?: FieldSource<T>[]
  /** Normalises a value from any source or claim. Returns `undefined` if the value is unusable. */
  clean(value: T, evidence: Evidence): T | undefined
  /** Removes what pages add around the value, such as the site name in a title. Claims are not refined. */
  refine?(value: T, evidence: Evidence, source: string): T
  /** Returns the reason to reject a value found on the page, or `undefined` to accept it. */
  reject?(value: T, evidence: Evidence, source: string): string | undefined
  /** Returns false if the rest of the page could still change this value, even though its source `isFinal`. */
  isSettled?(value: T, evidence: Evidence): boolean
}

/**
 * Lists every candidate for a field in order of preference. The list is lazy, so a caller that stops at the winner does
 * not pay for the later sources, which include the costly guesses from the page's layout.
 */
export function listCandidates<Name extends FieldName>(
  name: Name,
  field: Field<FieldValues[Name]>,
  evidence: Evidence,
): Iterable<Candidate<FieldValues[Name]>> {
  const isClaimed = evidence.claims.some(({ values, hints }) => hints || values[name] !== undefined)
  if (isClaimed) return listWithClaims(name, field, evidence)
  return readSources(field.guessed ? [...field.declared, ...field.guessed] : field.declared, field, evidence)
}

function* listWithClaims<Name extends FieldName>(
  name: Name,
  field: Field<FieldValues[Name]>,
  evidence: Evidence,
): Generator<Candidate<FieldValues[Name]>> {
  const claimed = (rank: Rank): Candidate<FieldValues[Name]>[] =>
    evidence.claims.flatMap(({ source, rank: claimRank, values }) => {
      const given = claimRank === rank ? (values[name] as FieldValues[Name] | undefined) : undefined
      if (given === undefined || given === null) return []
      const value = field.clean(given, evidence)
      return value === undefined ? { source, value: given, rejected: 'not a usable value' } : { source, value }
    })

  const hints = evidence.claims.flatMap((claim) => claim.hints ?? [])
  const placeholders = hints.flatMap((hint) => hint.placeholders?.[name] ?? [])
  const fromPage = (sources: readonly FieldSource<FieldValues[Name]>[]): Iterable<Candidate<FieldValues[Name]>> =>
    placeholders.length > 0
      ? rejectPlaceholders(readSources(sources, field, evidence), placeholders)
      : readSources(sources, field, evidence)

  yield* claimed('caller')
  yield* claimed('preferred')
  yield* fromPage(field.declared)
  yield* claimed('fallback')
  if (!hints.some(({ neverGuessed }) => neverGuessed?.includes(name))) yield* fromPage(field.guessed ?? [])
}

/** Returns the text to match placeholders against: the value's URL if it has one, or else the value itself. */
function textOf(value: unknown): string {
  const { url, src } = Object(value)
  return String(url ?? src ?? value).slice(0, 1000)
}

/** Rejects the values that a site's file lists as the site's defaults. A value derived from the URL is exempt. */
function* rejectPlaceholders<T>(
  candidates: Iterable<Candidate<T>>,
  placeholders: readonly RegExp[],
): Generator<Candidate<T>> {
  for (const candidate of candidates) {
    const isPlaceholder =
      candidate.source !== 'url' && placeholders.some((pattern) => pattern.test(textOf(candidate.value)))
    yield isPlaceholder ? { ...candidate, rejected: "the site's default" } : candidate
  }
}

/** Returns the value of a field that another field depends on. It reuses the value if it is already decided. */
export function resolveField<Name extends FieldName>(
  name: Name,
  field: Field<FieldValues[Name]>,
  evidence: Evidence,
): FieldValues[Name] | undefined {
  const { decided, settings } = evidence
  const isKnown = decided && name in decided && (settings.fields?.includes(name) ?? true)
  return isKnown ? decided[name] : winnerOf(listCandidates(name, field, evidence))?.value
}

/** Limits the work on a page that repeats one tag thousands of times. */
const MAX_VALUES_PER_SOURCE = 50

/** Reads each source in turn, and yields its values as candidates after cleaning, refining and checking them. */
export function* readSources<T>(
  sources: readonly FieldSource<T>[],
  field: Field<T>,
  evidence: Evidence,
): Generator<Candidate<T>> {
  for (const { name: source, read, isFinal, reject = field.reject } of sources) {
    let count = 0
    for (const found of read(evidence)) {
      if (found === undefined || (Array.isArray(found) && found.length === 0)) continue
      if (++count > MAX_VALUES_PER_SOURCE) break
      const cleaned = field.clean(found, evidence)
      if (cleaned === undefined) {
        yield { source, value: found, rejected: 'not a usable value' }
      } else {
        const value = field.refine?.(cleaned, evidence, source) ?? cleaned
        yield { source, value, rejected: reject?.(value, evidence, source), isFinal }
      }
    }
  }
}
