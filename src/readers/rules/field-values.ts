import * as v from 'valibot'
import { FIELD_SCHEMAS } from '../../model/field-schemas.ts'
import type { FieldName, FieldValues } from '../../model/preview.ts'
import { parseNames } from '../../text/bylines/names.ts'
import type { Page } from '../html/page.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'

const LIST_FIELDS: readonly FieldName[] = ['authors', 'keywords', 'feeds']
const URL_FIELDS: readonly FieldName[] = ['canonical', 'image', 'icon', 'video', 'audio', 'feeds']
const NUMERIC_KEYS = ['width', 'height', 'duration', 'size']

/** The built-in fields' cleaning functions, bound to one page. */
export interface FieldCleaners {
  page?: Page
  clean<Name extends FieldName>(name: Name, value: FieldValues[Name]): FieldValues[Name] | undefined
}

export function createCleaners({ url, page }: Pick<Reading, 'url' | 'page'>, { settings, fields }: Run): FieldCleaners {
  const evidence = { url, page, claims: [], settings }
  return { page, clean: (name, value) => fields.clean(name, value, evidence) }
}

/**
 * Converts each property of an object, such as an image's `width`, to the type that it should have. A property that is
 * neither a string nor a number is dropped, so that it does not make the whole object invalid.
 */
function coerceProperties(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  const properties = Object.entries(value).filter(
    ([, property]) => typeof property === 'string' || typeof property === 'number',
  )
  return Object.fromEntries(
    properties.map(([key, property]) => [
      key,
      NUMERIC_KEYS.includes(key) ? Number(property) || undefined : String(property),
    ]),
  )
}

/** Reshapes a value for its field. A rule may find one value for a list field, or many for a single-value field. */
function coerceToField(name: FieldName, given: unknown): unknown {
  if (name === 'facts') return given
  if (name === 'authors' && typeof given === 'string') return parseNames(given)
  const values = [given]
    .flat()
    .map((value) => (typeof value === 'number' && !URL_FIELDS.includes(name) ? String(value) : coerceProperties(value)))
  if (name === 'description' && values.every((part) => typeof part === 'string')) return values.join(' ')
  return LIST_FIELDS.includes(name) ? values : values[0]
}

/** Converts a value from a rule or a plugin to a field's type. Returns `undefined` if the field would reject it. */
export function toFieldValue(name: FieldName, given: unknown, { clean }: FieldCleaners): unknown {
  const { success, output } = v.safeParse(FIELD_SCHEMAS[name], coerceToField(name, given))
  return success && clean(name, output as FieldValues[FieldName]) !== undefined ? output : undefined
}
