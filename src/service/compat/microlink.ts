import type { FastifyInstance, FastifyRequest } from 'fastify'
import type { Rules } from '../../model/rules.ts'
import { toMicrolink } from '../../views/compat/microlink.ts'
import { withProbe } from '../access/caller-options.ts'
import { type Problem, refuse } from '../http/problem.ts'
import { JSON_TYPE, publicUrl, sendCached } from '../http/replies.ts'
import type { Service } from '../service.ts'
import { fromMicrolinkQuery, microlinkQuerySchema } from './microlink-query.ts'

const CODES: Record<string, string> = {
  invalid_url: 'EINVALURL',
  invalid_option: 'EINVALQUERY',
  blocked_address: 'EFORBIDDENURL',
  blocked_by_policy: 'EFORBIDDENURL',
  too_many_redirects: 'EMAXREDIRECTS',
  timeout: 'ETIMEOUT',
  unauthorized: 'EAUTH',
  rate_limited: 'ERATE',
}

function codeOf({ code, message }: Problem): string {
  if (message.startsWith('The option "ttl"')) return 'EINVALTTL'
  if (message.startsWith('The option "staleTtl"')) return 'EINVALSTTL'
  return CODES[code] ?? 'EFATAL'
}

const HEADER_PREFIX = 'x-api-header-'

/** Microlink's way to pass a header to the site and keep it out of the URL, as the parameter that it stands for. */
const headersForSite = ({ headers }: FastifyRequest): [string, unknown][] =>
  Object.entries(headers)
    .filter(([name]) => name.startsWith(HEADER_PREFIX))
    .map(([name, value]) => [`headers.${name.slice(HEADER_PREFIX.length)}`, value])

const schema = { summary: "Microlink's API", querystring: microlinkQuerySchema }

export async function microlinkRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, request, reply) => {
    const problem = refuse(reply, error)
    const { status, message } = problem
    return reply.type(JSON_TYPE).send({
      status: status < 500 ? 'fail' : 'error',
      code: codeOf(problem),
      message,
      // The client takes its description from here.
      data: { url: message },
      more: `${publicUrl(service, request)}/docs`,
      id: request.id,
    })
  })

  for (const path of ['/compat/microlink', '/compat/microlink/']) {
    app.get(path, path.endsWith('/') ? {} : { schema }, async (request, reply) => {
      const forSite = headersForSite(request)
      const query = { ...(request.query as object), ...Object.fromEntries(forSite) }
      const { url, options, shape, measures } = fromMicrolinkQuery(query, service.settings.allowRender)
      const served = await service.preview(url, measures ? withProbe(service.settingsFor(), options) : options)
      const data = toMicrolink(served.preview, shape, options.data as Rules | undefined)
      // Only the URL tells one reply from another in a cache outside, and these headers are not in it.
      const freshness = forSite.length > 0 ? { ...served, isUnkept: true } : served
      return sendCached(reply, freshness, JSON_TYPE, JSON.stringify({ status: 'success', data }))
    })
  }
}
