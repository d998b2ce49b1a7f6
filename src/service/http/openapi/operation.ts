import type { ErrorName } from './errors.ts'

/** What the OpenAPI document says about a route, beyond the summary and the schemas that the route itself holds. */
export interface Operation {
  /** The `operationId`, which generated clients use as the name of the method. */
  name: string
  /** The route's own errors. Those of the API key are added where they apply. */
  errors: ErrorName[]
  /** An example of an error body, if the route uses another service's format instead of a problem document. */
  errorReply?: object
  /** The example's path and query parameters. */
  parameters?: Record<string, string | number>
  /** The example's request body. */
  body?: unknown
  /** The example's reply. It is null if the reply is empty or binary. In a text, `…` stands for what is left out. */
  reply: unknown
}

/** The page that all the examples preview. */
export const EXAMPLE = {
  url: 'https://example.com/tides',
  title: 'Forty years of tides',
  description: 'A keeper wrote down every tide for forty years.',
  siteName: 'The Lantern',
  text: 'Twice a day, the keeper read the gauge and wrote down the height of the tides.',
}

export const EXAMPLE_OEMBED = {
  type: 'link',
  version: '1.0',
  title: EXAMPLE.title,
  provider_name: EXAMPLE.siteName,
  provider_url: 'https://example.com/',
  url: EXAMPLE.url,
  description: EXAMPLE.description,
}
