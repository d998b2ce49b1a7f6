import { LINK, parameters } from '../http/parameters.ts'
import { SCHEMAS } from '../http/schemas.ts'
import { asQuery, publishedSchema, type Tool } from './tool.ts'

const input = parameters({ url: LINK }, 'ignore')

/** Describes only the top-level fields, because some clients show the schema to the model and cannot follow a `$ref`. */
function shallowSchemaOf(schema: object): object {
  const { properties } = schema as { properties: Record<string, { type?: string; description: string }> }
  const fields = Object.entries(properties).map(([name, { type = 'object', description }]) => [
    name,
    { type, description },
  ])
  return { ...schema, properties: Object.fromEntries(fields) }
}

export const previewTool: Tool = {
  title: 'Preview a link',
  description:
    "Returns a URL's title, description, image, authors, dates and kind, without its content. " +
    'If the result has `wall`, the site served a bot check, a login or the like instead of the page.',
  inputSchema: publishedSchema(input.jsonSchema),
  outputSchema: publishedSchema(shallowSchemaOf(SCHEMAS.Preview)),
  async call(args, load) {
    const preview = await load(input.fromQuery(asQuery(args)).url, [])
    // The text repeats the preview for clients that do not read structured content.
    return { content: [{ type: 'text', text: JSON.stringify(preview) }], structuredContent: { ...preview } }
  },
}
