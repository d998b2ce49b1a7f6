import {
  createMcpHandler,
  isLegacyRequest,
  WebStandardStreamableHTTPServerTransport,
} from '@modelcontextprotocol/server'
import type { FastifyRequest } from 'fastify'
import { createMcpServer } from './server.ts'
import type { LoadPreview } from './tool.ts'

function toWebRequest({ headers }: FastifyRequest): Request {
  const own = Object.entries(headers).filter(([name]) => name === 'content-type' || name.startsWith('mcp-'))
  // Every reply is JSON, so a client that does not accept event streams need not be refused.
  const accept = 'application/json, text/event-stream'
  return new Request('http://localhost/mcp', { method: 'POST', headers: { ...Object.fromEntries(own), accept } })
}

/**
 * Answers one message, with no session, so that any process or instance can take the next one. The reply is never a
 * stream, which keeps it under the service's limits on replies and lets a shutdown finish.
 */
export async function answerMcp(request: FastifyRequest, load: LoadPreview): Promise<Response> {
  const [webRequest, parsedBody] = [toWebRequest(request), request.body]
  if (!(await isLegacyRequest(webRequest, parsedBody)))
    return createMcpHandler(() => createMcpServer(load), { maxSubscriptions: 0 }).fetch(webRequest, { parsedBody })
  // The SDK's own handler would answer the protocols before 2026 with an event stream.
  const server = createMcpServer(load)
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true })
  await server.connect(transport)
  return transport.handleRequest(webRequest, { parsedBody }).finally(() => server.close())
}
