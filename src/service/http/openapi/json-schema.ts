// These helpers build the JSON Schemas of the responses.

export const string = { type: 'string' }
export const integer = { type: 'integer' }
export const number = { type: 'number' }
export const boolean = { type: 'boolean' }
export const dateTime = { type: 'string', format: 'date-time' }
/** Without `additionalProperties`, type generators read an object that lists no properties as an empty one. */
export const anyObject = { type: 'object', additionalProperties: true }

export const enumOf = (values: readonly string[]): object => ({ type: 'string', enum: values })
export const arrayOf = (items: object): object => ({ type: 'array', items })
export const schemaRef = (name: string): object => ({ $ref: `#/components/schemas/${name}` })

/** Builds an object's schema. Pass its interface as `T`, so that a missing field or description fails to compile. */
export function objectOf<T>(
  fields: Record<keyof T, [schema: object, description: string]>,
  required: (keyof T)[] = [],
): object {
  const properties = Object.entries<[object, string]>(fields).map(([name, [schema, description]]) => [
    name,
    { ...schema, description },
  ])
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) }
}
