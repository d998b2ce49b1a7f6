// Types for the subset of OpenAPI 3.1 that the service's document uses.

export interface OpenApiSchema {
  $ref?: string
  type?: string | string[]
  description?: string
  format?: string
  enum?: unknown[]
  const?: unknown
  items?: OpenApiSchema
  anyOf?: OpenApiSchema[]
  oneOf?: OpenApiSchema[]
  properties?: Record<string, OpenApiSchema>
  required?: string[]
}

export interface Parameter {
  name: string
  in: string
  required?: boolean
  description?: string
  schema?: OpenApiSchema
  example?: unknown
}

export interface Body {
  'x-max-bytes'?: number
  description?: string
  content?: Record<string, { schema?: OpenApiSchema; example?: unknown }>
}

export interface Operation {
  operationId?: string
  summary?: string
  description?: string
  parameters?: Parameter[]
  security?: object[]
  requestBody?: Body
  responses?: Record<string, Body>
}

export interface OpenApi {
  info: { description?: string }
  paths: Record<string, Record<string, Operation>>
  components?: { schemas?: Record<string, OpenApiSchema> }
}

export const refName = (reference: string): string => reference.slice(reference.lastIndexOf('/') + 1)
