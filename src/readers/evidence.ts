import type { Claim } from '../model/claim.ts'
import type { Settings } from '../model/options/index.ts'
import type { FieldName, FieldValues } from '../model/preview.ts'
import type { Page } from './html/page.ts'

/** All that a field may choose from. */
export interface Evidence {
  url: URL
  /** Missing for a file, and for a wall. */
  page?: Page
  claims: readonly Claim[]
  settings: Settings
  /** The fields that have been chosen so far, which one that depends on them need not work out again. */
  decided?: Partial<FieldValues>
}

export interface Candidate<T> {
  source: string
  value: T
  /** Why it cannot win. */
  rejected?: string
  isFinal?: boolean
}

/** What a reader may ask of the fields, so that it makes no request and reads no byte that they have no use for. */
export interface Fields {
  /** Every value that a field could take, in order of preference. */
  candidates<Name extends FieldName>(name: Name, evidence: Evidence): Iterable<Candidate<FieldValues[Name]>>
  /** A value in the field's proper form, or nothing if it has none. */
  clean<Name extends FieldName>(name: Name, value: FieldValues[Name], evidence: Evidence): FieldValues[Name] | undefined
  /** Whether the rest of the page need not be read. */
  areSettled(evidence: Evidence): boolean
}

export function winnerOf<T>(candidates: Iterable<Candidate<T>>): Candidate<T> | undefined {
  for (const candidate of candidates) if (!candidate.rejected) return candidate
  return undefined
}
