import * as v from 'valibot'
import { type CallerValues, FIELD_SCHEMAS } from '../field-schemas.ts'
import { FIELD_NAMES, type FieldName, REQUIRED_FIELDS } from '../preview.ts'
import type { OptionTable } from './spec.ts'

export type Overrides = {
  [Name in FieldName]?:
    | v.InferInput<(typeof FIELD_SCHEMAS)[Name]>
    | (Name extends (typeof REQUIRED_FIELDS)[number] ? never : null)
}

const overrides = v.strictObject(
  Object.fromEntries(
    Object.entries(FIELD_SCHEMAS).map(([name, schema]) => [
      name,
      REQUIRED_FIELDS.some((each) => each === name) ? v.optional(schema) : v.nullish(schema),
    ]),
  ),
  `overrides is an object with keys out of ${FIELD_NAMES.join(', ')}.`,
) as v.GenericSchema<Overrides, CallerValues>

export const overrideOptions = {
  overrides: {
    schema: v.optional(overrides),
    about: 'Your own values for fields, as in {"title":"Tides"}; they are cleaned like any other, and null clears one',
    text: 'json',
    setBy: 'caller',
  },
} satisfies OptionTable
