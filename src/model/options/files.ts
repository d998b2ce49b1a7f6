import * as v from 'valibot'
import { GIVEN_FIELDS, type GivenValues } from '../given.ts'
import { FIELD_NAMES, type FieldName, NEEDED_FIELDS } from '../preview.ts'
import type { OptionTable } from './spec.ts'

export type Overrides = {
  [Name in FieldName]?:
    | v.InferInput<(typeof GIVEN_FIELDS)[Name]>
    | (Name extends (typeof NEEDED_FIELDS)[number] ? never : null)
}

const overrides = v.strictObject(
  Object.fromEntries(
    Object.entries(GIVEN_FIELDS).map(([name, schema]) => [
      name,
      NEEDED_FIELDS.some((each) => each === name) ? v.optional(schema) : v.nullish(schema),
    ]),
  ),
  `overrides is an object with keys out of ${FIELD_NAMES.join(', ')}.`,
) as v.GenericSchema<Overrides, GivenValues>

export const fileOptions = {
  overrides: {
    schema: v.optional(overrides),
    about: 'Your own values for fields, as in {"title":"Tides"}; they are cleaned like any other, and null clears one',
    text: 'json',
    setBy: 'caller',
  },
} satisfies OptionTable
