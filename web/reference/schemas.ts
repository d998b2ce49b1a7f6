import { type Child, h } from '../shared/dom.ts'
import { type OpenApiSchema, type Parameter, refName } from './open-api.ts'

/** Renders text, turning the parts between backticks into `<code>` elements. */
export const prose = (text = ''): Child[] =>
  text.split('`').map((part, index) => (index % 2 ? h('code', {}, part) : part))

/** Describes a type briefly. A named type links to its own section. */
export function typeOf(schema: OpenApiSchema = {}): Child[] {
  const { $ref, items, type = 'any' } = schema
  const choices = schema.anyOf ?? schema.oneOf
  if ($ref) return [h('a', { href: `#${refName($ref)}` }, refName($ref))]
  if (choices) return choices.flatMap((choice, index) => [index > 0 && ' | ', ...typeOf(choice)])
  if (schema.enum || 'const' in schema) return [(schema.enum ?? [schema.const]).join(' | ')]
  if (schema.format === 'binary') return ['bytes']
  return items ? ['list of ', ...typeOf(items)] : [[type].flat().join(' | ')]
}

export const propertiesOf = ({ properties = {}, required = [] }: OpenApiSchema = {}): Parameter[] =>
  Object.entries(properties).map(([name, schema]) => ({ name, in: 'body', required: required.includes(name), schema }))

export const entry = (term: Child[], ...definition: Child[]): HTMLElement =>
  h('div', {}, h('dt', {}, ...term), h('dd', {}, ...definition))

/** Lists the fields of an object, or of a list's objects, behind a disclosure. A named type has its own section. */
export function fieldList(schema: OpenApiSchema = {}): Child {
  const fields = propertiesOf(schema.items ?? schema)
  return fields.length > 0 && h('details', {}, h('summary', {}, 'Fields'), parameterList(fields, 'always'))
}

/** `word` is the label that marks required parameters. */
export function parameterList(parameters: Parameter[], word = 'required'): HTMLElement {
  const rows = parameters.map(({ name, required, description, schema }) =>
    entry(
      [h('code', {}, name), required && h('span', { class: 'required' }, ` ${word}`)],
      h('p', {}, ...prose(description ?? schema?.description)),
      h('code', { class: 'type' }, ...typeOf(schema)),
      fieldList(schema),
    ),
  )
  return h('dl', {}, ...rows)
}
