// Building blocks for the schemas of API responses. A response is validated before a site's code reads it, so that an
// unexpected shape is reported as the API's failure and any exception after that is a bug of ours.
import * as v from 'valibot'

/** A value that is absent, `null` or of another type becomes `undefined`, because the rest may still be usable. */
const lenient = <T>(schema: v.GenericSchema<T>) => v.fallback(v.optional(schema), undefined)

export const text = lenient(v.string())
export const number = lenient(v.number())
export const flag = lenient(v.boolean())

export const optionalObject = <Entries extends v.ObjectEntries>(entries: Entries) => v.nullish(v.object(entries))

export const optionalList = <Item extends v.GenericSchema>(item: Item) => v.nullish(v.array(item))
