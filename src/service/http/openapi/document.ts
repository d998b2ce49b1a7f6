import { STATUS_CODES } from 'node:http'
import type { RouteOptions } from 'fastify'
import { VERSION } from '../../../model/package/version.ts'
import { PROBLEM, SCHEMAS } from '../schemas.ts'
import { COMPAT_OPERATIONS } from './compat-operations.ts'
import { ERRORS, type ErrorName } from './errors.ts'
import { anyObject, string } from './json-schema.ts'
import type { Operation } from './operation.ts'
import { OPERATIONS } from './operations.ts'

interface RouteJsonSchema {
  type?: string
  description?: string
  properties?: Record<string, RouteJsonSchema>
  required?: string[]
  content?: Record<string, object>
}

const SECURITY_SCHEMES = {
  header: { type: 'apiKey', in: 'header', name: 'x-api-key' },
  bearer: { type: 'http', scheme: 'bearer' },
  query: { type: 'apiKey', in: 'query', name: 'api_key' },
}

const PATH_PARAMETERS: Record<string, string> = {
  id: 'The id of the job',
  platform: "The platform's key, such as youtube",
  rest: 'The id that the platform uses for the item',
}

const KEY_ERRORS: ErrorName[] = ['401 unauthorized', '429 rate_limited']
const PROBLEM_CONTENT = { 'application/problem+json': { schema: PROBLEM } }

/** The example belongs to the first media type, which is the default one. */
function contentOf({ content, ...schema }: RouteJsonSchema, example?: unknown): object {
  const types = Object.entries(content ?? { 'application/json': { schema } })
  return Object.fromEntries(
    types.map(([type, media], index) => [type, index === 0 ? { ...media, example: example ?? undefined } : media]),
  )
}

function parametersOf(path: string, query: RouteJsonSchema = {}, examples: Operation['parameters'] = {}): object[] {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    description: PATH_PARAMETERS[name],
    required: true,
    schema: string,
    example: examples[name],
  }))
  const inQuery = Object.entries(query.properties ?? {}).map(([name, { description, ...schema }]) => {
    const common = { name, in: 'query', description, required: query.required?.includes(name) ?? false }
    // An object in a query string is encoded as JSON.
    return schema.type === 'object'
      ? { ...common, content: contentOf(schema) }
      : { ...common, schema, example: examples[name] }
  })
  return [...inPath, ...inQuery]
}

/** Returns a response for each status. Its description lists the codes that come with that status. */
function errorResponses({ errors = [], errorReply }: Partial<Operation>, needsKey: boolean): object {
  if (errorReply) {
    const description = "A failure, in this protocol's own format"
    return { default: { description, content: contentOf(anyObject, errorReply) } }
  }
  const lines: Record<string, string[]> = {}
  for (const name of new Set([...errors, ...(needsKey ? KEY_ERRORS : [])])) {
    const [status = '', code] = name.split(' ')
    lines[status] = [...(lines[status] ?? []), `- \`${code}\`: ${ERRORS[name]}`]
  }
  return Object.fromEntries(
    Object.entries({ ...lines, default: ['Any other failure'] }).map(([status, causes]) => [
      status,
      { description: causes.join('\n'), content: PROBLEM_CONTENT },
    ]),
  )
}

function operationOf(
  { schema = {}, config, bodyLimit }: RouteOptions,
  method: string,
  path: string,
  hasKeys: boolean,
): object {
  const route = `${method.toUpperCase()} ${path}`
  const operation: Partial<Operation> = OPERATIONS[route] ?? COMPAT_OPERATIONS[route] ?? {}
  const needsKey = hasKeys && !config?.isPublic
  // The service's page reads `x-max-bytes`, so that it can refuse a file before uploading it.
  const limit = bodyLimit && { description: `At most ${bodyLimit} bytes`, 'x-max-bytes': bodyLimit }
  const replies = Object.entries((schema.response ?? { 200: anyObject }) as Record<string, RouteJsonSchema>).map(
    ([status, reply], index) => [
      status,
      {
        description: reply.description ?? STATUS_CODES[status] ?? status,
        content: status === '204' ? undefined : contentOf(reply, index === 0 ? operation.reply : undefined),
      },
    ],
  )
  return {
    operationId: operation.name,
    summary: schema.summary,
    description: schema.description,
    parameters: parametersOf(path, schema.querystring as RouteJsonSchema | undefined, operation.parameters),
    requestBody: schema.body
      ? { required: true, content: contentOf(schema.body, operation.body), ...limit }
      : undefined,
    responses: { ...errorResponses(operation, needsKey), ...Object.fromEntries(replies) },
    security: needsKey ? Object.keys(SECURITY_SCHEMES).map((name) => ({ [name]: [] })) : [],
  }
}

/** Builds an OpenAPI 3.1 document from the routes that have a summary. */
export function buildOpenApiDocument(routes: readonly RouteOptions[], needsKey: boolean, serverUrl = '/'): object {
  const paths: Record<string, Record<string, object>> = {}
  for (const route of routes.filter(({ schema }) => schema?.summary)) {
    const path = route.url.replace(/:(\w+)/g, '{$1}').replace('*', '{rest}')
    for (const method of [route.method].flat().map((name) => name.toLowerCase())) {
      if (method !== 'head') paths[path] = { ...paths[path], [method]: operationOf(route, method, path, needsKey) }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Descry', version: VERSION, description: 'Any link to one typed, correct preview.' },
    servers: [{ url: serverUrl }],
    paths,
    components: { schemas: SCHEMAS, securitySchemes: SECURITY_SCHEMES },
  }
}
