import type { FastifyInstance, FastifyReply } from 'fastify'
import { withIncluded } from '../access/caller-options.ts'
import { previewOrError } from '../http/batch.ts'
import { anyObject, string } from '../http/openapi/json-schema.ts'
import { bodyWithoutQuery, NO_OPTIONS } from '../http/parameters.ts'
import { Problem, prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import type { LoadPreview } from '../mcp/tool.ts'
import type { Service } from '../service.ts'

/** These are JSON-RPC's error codes. */
const PARSE_ERROR = -32700
const INVALID_REQUEST = -32600
const SERVER_ERROR = -32000

const schema = {
  summary: 'The MCP server, with the tools fetch and preview',
  description: 'It uses the Streamable HTTP transport, without sessions. Only tool calls count against the rate limit.',
  body: {
    type: 'object',
    properties: {
      jsonrpc: { ...string, description: 'Always `2.0`' },
      id: { type: ['string', 'integer'], description: 'The id that the reply repeats. A notification has none' },
      method: { ...string, description: 'The MCP method, such as `tools/call`' },
      params: { ...anyObject, description: "The method's parameters" },
    },
    required: ['jsonrpc', 'method'],
  },
  response: { 200: { ...anyObject, description: 'The JSON-RPC response' } },
}

const sendRpcError = (reply: FastifyReply, code: number, message: string): FastifyReply =>
  reply.type(JSON_TYPE).send({ jsonrpc: '2.0', id: null, error: { code, message } })

export async function mcpRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const { corsOrigins } = service.settings
  app.setErrorHandler((error, _request, reply) => {
    const { status, message } = prepareErrorReply(reply, error)
    const isUnparsed = /^FST_ERR_CTP_\w+_JSON_BODY$/.test(Object(error).code)
    return sendRpcError(reply, isUnparsed ? PARSE_ERROR : status === 400 ? INVALID_REQUEST : SERVER_ERROR, message)
  })

  app.post('/mcp', { schema, config: { cost: 0 } }, async (request, reply: FastifyReply) => {
    // MCP requires this check against DNS rebinding, so even the service's own origin must be listed.
    const { origin } = request.headers
    if (origin !== undefined && !corsOrigins.includes('*') && !corsOrigins.includes(origin))
      return sendRpcError(reply.code(403), SERVER_ERROR, 'A web page may call /mcp only if it is in --cors-origins.')
    const message = bodyWithoutQuery(request)
    if (typeof message !== 'object' || message === null || Array.isArray(message))
      throw new Problem(400, 'invalid_request', 'The body must be one JSON-RPC message, sent as application/json.')
    await service.access.charge(request, reply, 'method' in message && message.method === 'tools/call' ? 1 : 0)

    const load: LoadPreview = async (link, include) => {
      const options = withIncluded(service.settingsFor(), NO_OPTIONS, ...include)
      const { preview, error } = await previewOrError(service, reply, link, options)
      if (!preview) throw new Error(error?.message)
      return preview
    }
    const response = await (await import('../mcp/http.ts')).answerMcp(request, load)
    const body = await response.text()
    return body ? reply.code(response.status).type(JSON_TYPE).send(body) : reply.code(response.status).send()
  })
}
