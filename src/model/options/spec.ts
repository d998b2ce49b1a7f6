import * as v from 'valibot'

/** How an option is written as text, in a flag or a query string. `pairs` are `name: value` or `name=value`. */
export type TextForm = 'number' | 'boolean' | 'string' | 'list' | 'pairs' | 'json'

export interface OptionSpec<Schema extends v.GenericSchema = v.GenericSchema> {
  /** Validates the value, and supplies the default if there is one. */
  schema: Schema
  /** One line for `--help` and the API reference. */
  about: string
  /** Completes "must be …" in an error message. If it is left out, the schema's own message is used. */
  expects?: string
  /** The option's form as text. It is left out if only code can set the option. */
  text?: TextForm
  /** Who may set the option. The service never accepts an operator's option from a remote caller. */
  setBy: 'caller' | 'operator'
}

export type OptionTable = Record<string, OptionSpec>

export const wholeNumber = (min: number, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max))

export const aFunction = <F>(): v.GenericSchema<F> => v.custom<F>((value) => typeof value === 'function')

export const listOf = <T>(item: v.GenericSchema<T>): v.GenericSchema<readonly T[]> => v.array(item)
