import { McpServer } from '@modelcontextprotocol/server'
import { VERSION } from '../../model/package/version.ts'
import { fetchTool } from './fetch-tool.ts'
import { previewTool } from './preview-tool.ts'
import type { LoadPreview } from './tool.ts'

const TOOLS = { fetch: fetchTool, preview: previewTool }
const annotations = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: true }

/** Creates the MCP server that `descry mcp` and `POST /mcp` share. */
export function createMcpServer(load: LoadPreview): McpServer {
  const server = new McpServer(
    { name: 'descry', version: VERSION },
    { capabilities: { tools: { listChanged: false } } },
  )
  for (const [name, { call, ...definition }] of Object.entries(TOOLS))
    server.registerTool(name, { ...definition, annotations }, (args) => call(args, load))
  return server
}
