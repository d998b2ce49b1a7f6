import { STATUS_CODES } from 'node:http'
import type { RouteOptions } from 'fastify'
import { VERSION } from '../../model/package/version.ts'
import { PROBLEM, SCHEMAS } from './schemas.ts'

interface RouteJsonSchema {
  type?: string
  description?: string
  properties?: Record<string, RouteJsonSchema>
  required?: string[]
  content?: object
}

const SECURITY_SCHEMES = {
  header: { type: 'apiKey', in: 'header', name: 'x-api-key' },
  bearer: { type: 'http', scheme: 'bearer' },
  query: { type: 'apiKey', in: 'query', name: 'api_key' },
}

const contentOf = (schema: RouteJsonSchema): object => schema.content ?? { 'application/json': { schema } }

function queryParameters({ properties = {}, required = [] }: RouteJsonSchema = {}): object[] {
  return Object.entries(properties).map(([name, { description, ...schema }]) => {
    const common = { name, in: 'query', description, required: required.includes(name) }
    // An object in a query string is encoded as JSON.
    return schema.type === 'object' ? { ...common, content: contentOf(schema) } : { ...common, schema }
  })
}

function operationOf({ schema = {}, config }: RouteOptions, method: string, path: string, needsKey: boolean): object {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }))
  const replies = Object.entries((schema.response ?? { 200: {} }) as Record<string, RouteJsonSchema>).map(
    ([status, reply]) => [
      status,
      {
        description: reply.description ?? STATUS_CODES[status] ?? status,
        content: status === '204' ? undefined : contentOf(reply),
      },
    ],
  )
  return {
    operationId: method + path.replace(/\W+(\w?)/g, (_, first: string) => first.toUpperCase()),
    summary: schema.summary,
    description: schema.description,
    parameters: [...inPath, ...queryParameters(schema.querystring as RouteJsonSchema | undefined)],
    requestBody: schema.body ? { required: true, content: contentOf(schema.body) } : undefined,
    responses: {
      ...Object.fromEntries(replies),
      default: { description: 'A failure', content: { 'application/problem+json': { schema: PROBLEM } } },
    },
    security: needsKey && !config?.isPublic ? Object.keys(SECURITY_SCHEMES).map((name) => ({ [name]: [] })) : [],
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
