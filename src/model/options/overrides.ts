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
  `overrides must be an object whose keys are among ${FIELD_NAMES.join(', ')}.`,
) as v.GenericSchema<Overrides, CallerValues>

export const overrideOptions = {
  /**
   * Your own values for fields, which take priority over every other source. Descry cleans them as it cleans a page's
   * values. `null` clears any field except `title`, `siteName` and `kind`.
   *
   * @example
   * await preview(link, { overrides: { title: 'Spring tides', image: '/cover.png' } })
   */
  overrides: {
    schema: v.optional(overrides),
    about:
      'Your own values for fields, such as {"title":"Tides"}. They are cleaned like any other value, and null clears a field',
    text: 'json',
    setBy: 'caller',
  },
} satisfies OptionTable
