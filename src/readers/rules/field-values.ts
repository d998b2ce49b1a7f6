import * as v from 'valibot'
import { FIELD_SCHEMAS } from '../../model/field-schemas.ts'
import type { FieldName, FieldValues } from '../../model/preview.ts'
import { parseNames } from '../../text/bylines/names.ts'
import type { Page } from '../html/page.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'

const LISTS: readonly FieldName[] = ['authors', 'keywords', 'feeds']
const ADDRESSES: readonly FieldName[] = ['canonical', 'image', 'icon', 'video', 'audio', 'feeds']
const AMOUNTS = ['width', 'height', 'duration', 'size']

/** The fields' own cleaners, for one page. */
export interface FieldCleaners {
  page?: Page
  clean<Name extends FieldName>(name: Name, value: FieldValues[Name]): FieldValues[Name] | undefined
}

export function createCleaners({ url, page }: Pick<Reading, 'url' | 'page'>, { settings, fields }: Run): FieldCleaners {
  const evidence = { url, page, claims: [], settings }
  return { page, clean: (name, value) => fields.clean(name, value, evidence) }
}

/** Details come as text or as numbers, whichever they are meant to be. Any other is dropped, and spoils nothing. */
function retyped(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  const details = Object.entries(value).filter(([, detail]) => typeof detail === 'string' || typeof detail === 'number')
  return Object.fromEntries(
    details.map(([key, detail]) => [key, AMOUNTS.includes(key) ? Number(detail) || undefined : String(detail)]),
  )
}

/** A rule may match once where a field is a list, or often where it is one value. */
function fitted(name: FieldName, given: unknown): unknown {
  if (name === 'facts') return given
  if (name === 'authors' && typeof given === 'string') return parseNames(given)
  const values = [given]
    .flat()
    .map((value) => (typeof value === 'number' && !ADDRESSES.includes(name) ? String(value) : retyped(value)))
  if (name === 'description' && values.every((part) => typeof part === 'string')) return values.join(' ')
  return LISTS.includes(name) ? values : values[0]
}

/** A value from a rule or a plugin in the form of a field, if the field can use it. */
export function toFieldValue(name: FieldName, given: unknown, { clean }: FieldCleaners): unknown {
  const { success, output } = v.safeParse(FIELD_SCHEMAS[name], fitted(name, given))
  return success && clean(name, output as FieldValues[FieldName]) !== undefined ? output : undefined
}
