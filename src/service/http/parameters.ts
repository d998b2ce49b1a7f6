import { toJsonSchema } from '@valibot/to-json-schema'
import * as v from 'valibot'
import { DescryError } from '../../model/errors.ts'
import { nestedFromText, valueFromText } from '../../model/options/from-text.ts'
import { ALL_OPTIONS, type OptionValues, parseOptions } from '../../model/options/index.ts'
import type { OptionSpec, OptionTable, TextForm } from '../../model/options/spec.ts'
import { suggestName } from '../../model/suggest-name.ts'
import { anyObject } from './openapi/json-schema.ts'
import { badRequest } from './problem.ts'

/** A caller's options as plain JSON, which can be stored. `service.settingsFor` validates them. */
export type CallerOptions = Readonly<Record<string, unknown>>

export type Query = Record<string, string | string[] | undefined>

export const NO_OPTIONS: CallerOptions = Object.freeze({})

/** These options apply only to routes that search a text for links. */
const TEXT_ONLY_OPTIONS = ['markdown', 'bare']

export const CALLER_OPTIONS: OptionTable = Object.fromEntries(
  Object.entries(ALL_OPTIONS).filter(([name, { setBy }]) => setBy === 'caller' && !TEXT_ONLY_OPTIONS.includes(name)),
)

export const parameter = <Schema extends v.GenericSchema>(
  text: TextForm,
  schema: Schema,
  about: string,
  expects: string,
): OptionSpec<Schema> => ({ schema, about, expects, text, setBy: 'caller' })

export const flagParameter = (about: string) =>
  parameter('boolean', v.optional(v.boolean(), false), about, 'true or false')

export const LINK = parameter('string', v.string(), 'The link', 'a link, as in url=https://example.com')

/** A route's parameters. One definition provides both the validation and the OpenAPI schema. */
export interface RouteParameters<Table extends OptionTable> {
  /** The value for the route's `schema.querystring` or `schema.body`. */
  jsonSchema: object
  fromQuery(query: unknown): OptionValues<Table> & { options: CallerOptions }
  fromBody(body: unknown): OptionValues<Table> & { options: CallerOptions }
}

const isOperatorOption = (name: string): boolean =>
  Object.hasOwn(ALL_OPTIONS, name) && ALL_OPTIONS[name]?.setBy === 'operator'

const takesObject = (spec: OptionSpec | undefined): boolean => spec?.text === 'pairs' || spec?.text === 'json'

/** Python writes a boolean in a query as `True` or `False`. A parameter that takes only text keeps such a word. */
function withLowerCaseBoolean({ schema }: OptionSpec, text: string): string {
  return /^(?:true|false)$/i.test(text) && !v.safeParse(schema, text).success ? text.toLowerCase() : text
}

function valueInQuery(name: string, spec: OptionSpec, texts: string[]): unknown {
  if (spec === LINK) return texts.at(-1)
  const normalised = texts.map((text) => withLowerCaseBoolean(spec, text))
  return valueFromText(name, spec.text ?? 'string', normalised)
}

function jsonSchemaOf(table: OptionTable): object {
  const entries = Object.entries(table)
  const properties = entries.map(([name, spec]) => {
    // Defaults are left out, since the operator may have set others.
    const { $schema, default: _, ...converted } = toJsonSchema(spec.schema, { errorMode: 'ignore', typeMode: 'input' })
    return [name, { ...(takesObject(spec) ? anyObject : converted), description: spec.about }]
  })
  const required = entries.filter(([, { schema }]) => !v.is(schema, undefined)).map(([name]) => name)
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) }
}

/**
 * Defines a route's parameters. `others` says how to treat any other name: as a preview option, as an error, or by
 * ignoring it, which suits protocols whose clients send extra parameters. An operator-only option is always rejected,
 * so that the caller cannot believe that it took effect.
 */
export function parameters<Table extends OptionTable>(
  routeTable: Table,
  others: 'options' | 'refuse' | 'ignore' = 'options',
): RouteParameters<Table> {
  const known: OptionTable = others === 'options' ? { ...CALLER_OPTIONS, ...routeTable } : routeTable
  const specOf = (name: string): OptionSpec | undefined => (Object.hasOwn(known, name) ? known[name] : undefined)
  const isRefused = (name: string): boolean => others !== 'ignore' || isOperatorOption(name)

  function split(given: Record<string, unknown>): OptionValues<Table> & { options: CallerOptions } {
    let options = NO_OPTIONS
    for (const name in given) {
      if (!specOf(name) && isRefused(name)) throw unknownParameter(name, known)
      if (others === 'options' && !Object.hasOwn(routeTable, name)) options = { ...options, [name]: given[name] }
    }
    if (Object.hasOwn(routeTable, 'url') && routeTable.url === LINK && given.url === undefined) {
      throw new DescryError('invalid_url', 'There is no link. Pass one, as in url=https://example.com.')
    }
    return Object.assign(parseOptions(routeTable, given), { options })
  }

  return {
    jsonSchema: jsonSchemaOf(known),
    fromQuery(query) {
      const given: Record<string, unknown> = {}
      const dotted: [string, string][] = []
      for (const name in query as Query) {
        const value = (query as Query)[name] ?? []
        const texts = typeof value === 'string' ? [value] : value
        const spec = specOf(name)
        if (spec?.text === 'boolean' && value === '') given[name] = true
        else if (spec) given[name] = valueInQuery(name, spec, texts)
        else if (takesObject(specOf(name.split('.', 1)[0] ?? ''))) dotted.push([name, texts.at(-1) ?? ''])
        else if (name !== 'api_key' && isRefused(name)) throw unknownParameter(name, known)
      }
      for (const [name, nested] of dotted.length > 0 ? Object.entries(nestedFromText(dotted)) : []) {
        if (name in given)
          throw badRequest(`"${name}" is given both as JSON and as ${name}.* parameters. Use only one form.`)
        given[name] = nested
      }
      return split(given)
    },
    fromBody(body) {
      if (typeof body === 'object' && body !== null && !Array.isArray(body)) return split({ ...body })
      throw badRequest('The body must be a JSON object, sent as application/json.')
    },
  }
}

/** Returns the error for a parameter sent in the wrong part of the request. `place` is where it belongs. */
export function misplacedParameter(name: string, place: string): DescryError {
  if (isOperatorOption(name)) return unknownParameter(name, {})
  return badRequest(
    `${JSON.stringify(name.slice(0, 100))} is in the wrong place. This route's options go in the ${place}.`,
  )
}

/** Returns the request body. Throws if the query has any parameter other than the API key. */
export function bodyWithoutQuery({ query, body }: { query: unknown; body: unknown }): unknown {
  const unexpected = Object.keys(query as Query).find((name) => name !== 'api_key')
  if (unexpected !== undefined) throw misplacedParameter(unexpected, 'body')
  return body
}

export function unknownParameter(name: string, known: OptionTable): DescryError {
  const shown = JSON.stringify(name.slice(0, 100))
  if (isOperatorOption(name)) {
    return badRequest(`The option ${shown} can only be set by the service's operator. Leave it out.`)
  }
  const suggestion = suggestName(name, Object.keys(known))
  return badRequest(
    `There is no parameter ${shown}. If it is part of the link, percent-encode the link. ` +
      (suggestion ? `Or did you mean "${suggestion}"?` : `The parameters are ${Object.keys(known).join(', ')}.`),
  )
}
