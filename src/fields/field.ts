import type { Rank } from '../model/claim.ts'
import type { FieldName, FieldValues } from '../model/preview.ts'
import { type Candidate, type Evidence, winnerOf } from '../readers/evidence.ts'

export interface FieldSource<T> {
  name: string
  /** Its values, the best first. */
  read(evidence: Evidence): Iterable<T | undefined>
  /** Nothing further down the page is wanted once this has given a value. */
  isFinal?: boolean
  /** In place of the field's own, for values that are better than none. */
  reject?: Field<T>['reject']
}

export interface Field<T> {
  /** What the publisher states, in order of trust. */
  declared: FieldSource<T>[]
  /** What the page's content or the URL suggests. Any claim goes before these. */
  guessed?: FieldSource<T>[]
  /** Puts a value from anywhere into its proper form, or gives nothing if it has none. */
  clean(value: T, evidence: Evidence): T | undefined
  /** Takes off what pages add around the value. Claims are not refined. */
  refine?(value: T, evidence: Evidence, source: string): T
  /** Why a page's value is no good, if it is not. */
  reject?(value: T, evidence: Evidence, source: string): string | undefined
  /** Narrows `isFinal`: false where the rest of the page could still change this value. */
  isSettled?(value: T, evidence: Evidence): boolean
}

/** Every value that a field could take, in order of preference. Each is worked out only when it is asked for. */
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

/** What a value is known by: its words, or its address. */
function textOf(value: unknown): string {
  const { url, src } = Object(value)
  return String(url ?? src ?? value).slice(0, 1000)
}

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

/** The value of a field that another depends on. */
export function resolveField<Name extends FieldName>(
  name: Name,
  field: Field<FieldValues[Name]>,
  evidence: Evidence,
): FieldValues[Name] | undefined {
  const { decided, settings } = evidence
  const isKnown = decided && name in decided && (settings.fields?.includes(name) ?? true)
  return isKnown ? decided[name] : winnerOf(listCandidates(name, field, evidence))?.value
}

/** A page that repeats a tag thousands of times gets no more of a hearing for it. */
const MAX_VALUES_PER_SOURCE = 50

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
