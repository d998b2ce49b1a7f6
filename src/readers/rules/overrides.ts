import type { Claim } from '../../model/claim.ts'
import type { CallerValues } from '../../model/field-schemas.ts'
import { FIELD_NAMES, type FieldName } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { winnerOf } from '../evidence.ts'
import type { Reader } from '../reader.ts'
import type { Run } from '../run.ts'
import { sanitizeCallerEmbed } from './caller-embed.ts'

type OverrideContext = Pick<Run, 'link' | 'settings' | 'fields' | 'warnings'>

/** Applies the `overrides` option, whose values take priority over every other source. */
export const overrides: Reader = (run) =>
  run.settings.overrides && { read: (reading) => ({ ...reading, claims: [...overrideClaims(run), ...reading.claims] }) }

export function overrideClaims(run: OverrideContext): Claim[] {
  const given = run.settings.overrides
  return given ? [callerClaim('overrides', given, run)] : []
}

export const invalidValueWarning = (name: string): Diagnostic => ({
  code: 'invalid_value',
  leaves: 'complete',
  message: `The value given for "${name}" is not valid for that field, so it was ignored.`,
})

/** Whether a value is what a form submits for an input that was left empty. */
const isBlank = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  (typeof value === 'string' ? !value.trim() : Array.isArray(value) && !value.length)

/**
 * Creates a claim from the caller's values. It adds a warning for each value that its field rejects, because the caller
 * could not otherwise tell why the value had no effect.
 */
export function callerClaim(
  source: string,
  given: CallerValues,
  { link, settings, fields, warnings }: OverrideContext,
): Claim {
  const names = FIELD_NAMES.filter((name) => !isBlank(given[name]))
  const values: Claim['values'] = Object.fromEntries(names.map((name) => [name, given[name]]))
  if (given.embed) values.embed = sanitizeCallerEmbed(given.embed, link)
  const claim: Claim = { source, rank: 'caller', values }
  const isAccepted = (name: FieldName): boolean =>
    winnerOf(fields.candidates(name, { url: link, claims: [claim], settings }))?.source === source
  warnings.push(...names.filter((name) => !isAccepted(name)).map(invalidValueWarning))
  return claim
}
