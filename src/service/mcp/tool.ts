import type { CallToolResult, StandardSchemaWithJSON } from '@modelcontextprotocol/server'
import type { Settings } from '../../model/options/index.ts'
import type { Preview } from '../../model/preview.ts'

/**
 * Previews a link through the transport's cache and limits, with these optional parts added. The SDK turns a rejection
 * into an error result, so the message must be fit for the caller.
 */
export type LoadPreview = (link: string, include: Settings['include']) => Promise<Preview>

export interface Tool {
  title: string
  description: string
  inputSchema: StandardSchemaWithJSON
  outputSchema?: StandardSchemaWithJSON
  call(args: unknown, load: LoadPreview): Promise<CallToolResult>
}

/** Publishes a JSON Schema without having the SDK enforce it. Each tool checks its own arguments, with clearer errors. */
export function publishedSchema(schema: object): StandardSchemaWithJSON {
  const convert = (): Record<string, unknown> => ({ ...schema })
  const jsonSchema = { input: convert, output: convert }
  return { '~standard': { version: 1, vendor: 'descry', validate: (value) => ({ value }), jsonSchema } }
}

/** Models often quote a number, or pass null for an argument that they do not need. Reading them as a query allows both. */
export const asQuery = (args: unknown): Record<string, string> =>
  Object.fromEntries(
    Object.entries(args ?? {}).flatMap(([name, value]) =>
      value === null ? [] : [[name, typeof value === 'string' ? value : JSON.stringify(value)]],
    ),
  )
