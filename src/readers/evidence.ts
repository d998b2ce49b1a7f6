import type { Claim } from '../model/claim.ts'
import type { Settings } from '../model/options/index.ts'
import type { FieldName, FieldValues } from '../model/preview.ts'
import type { Page } from './html/page.ts'

/** Everything that a field may take its value from. */
export interface Evidence {
  url: URL
  /** It is absent for a file and for a wall. */
  page?: Page
  claims: readonly Claim[]
  settings: Settings
  /** The fields that are already decided. A field that depends on one reads it here and does not compute it again. */
  decided?: Partial<FieldValues>
}

export interface Candidate<T> {
  source: string
  value: T
  /** The reason why the candidate cannot win, if there is one. */
  rejected?: string
  /** Whether nothing further down the page could outrank it. */
  isFinal?: boolean
}

/** Lets a reader consult the fields, so that it can skip requests and bytes that no field needs. */
export interface Fields {
  /** Lists every value that a field could take, in order of preference. */
  candidates<Name extends FieldName>(name: Name, evidence: Evidence): Iterable<Candidate<FieldValues[Name]>>
  /** Normalises a value for a field. Returns `undefined` if the value is unusable. */
  clean<Name extends FieldName>(name: Name, value: FieldValues[Name], evidence: Evidence): FieldValues[Name] | undefined
  /** Whether the page so far holds the metadata, so that the fields can be decided on it. */
  areSettled(evidence: Evidence): boolean
}

export function winnerOf<T>(candidates: Iterable<Candidate<T>>): Candidate<T> | undefined {
  for (const candidate of candidates) if (!candidate.rejected) return candidate
  return undefined
}
