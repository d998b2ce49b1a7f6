import { setTimeout as sleep } from 'node:timers/promises'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Preview } from '../../model/preview.ts'
import { createInlinePage, type InlinePage } from '../../views/app-links/document.ts'
import { BROKEN_LINK_TITLE, brokenLinkMarkup, headMarkup, redirectPageMarkup } from '../../views/app-links/markup.ts'
import { appLinkPath, parseAppLinkPath } from '../../views/app-links/path.ts'
import { publicTable } from '../../views/app-links/public-table.ts'
import { tablePreview } from '../../views/app-links/table-preview.ts'
import { publicUrl } from '../http/replies.ts'
import type { Service } from '../service.ts'

/** How long to wait for the preview, in milliseconds. A person wants the app quickly, but a crawler needs the tags. */
const MAX_WAIT = { person: 250, crawler: 2500 }
/** This caps concurrent lookups. A rate limit is not used here because it would have to record visitors' addresses. */
const MAX_LOOKUPS = 16

/** Browsers send Sec-Fetch-Mode only over https, but send Upgrade-Insecure-Requests with every navigation. */
const isPerson = ({ headers }: FastifyRequest): boolean =>
  (headers['sec-fetch-mode'] === 'navigate' || 'upgrade-insecure-requests' in headers) &&
  !/bot\b|crawler|externalhit|preview/i.test(headers['user-agent'] ?? '')

export async function appLinkRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const { platforms } = service
  const lookups = new Map<string, Promise<Preview | undefined>>()
  let page: InlinePage | undefined

  /** Requests for one link share a lookup (single-flight). A slow lookup continues and fills the cache. */
  function lookUp(link: string, maxWait: number): Promise<Preview | undefined> | undefined {
    if (!lookups.has(link) && lookups.size >= MAX_LOOKUPS) return undefined
    const lookup =
      lookups.get(link) ??
      service
        .preview(link)
        .then(({ preview }) => preview)
        .catch(() => undefined)
        .finally(() => lookups.delete(link))
    lookups.set(link, lookup)
    return Promise.race([lookup, sleep(maxWait, undefined, { ref: false })])
  }

  const table = JSON.stringify({ version: 1, ...publicTable(platforms) })
  app.get('/platforms.json', { config: { isPublic: true } }, (_request, reply) =>
    reply.type('application/json; charset=utf-8').header('cache-control', 'no-cache').send(table),
  )

  const html = { 'text/html': { schema: { type: 'string' } } }
  const schema = {
    summary: 'An app link',
    description:
      "A page that opens the platform's app, or else its website, and that carries the target's Open Graph tags. " +
      'The rest of the path is the id, as in /r/youtube/aqz-KE-bpKQ.',
    response: {
      200: { description: 'The page', content: html },
      404: { description: 'The platform is unknown, or the id is not valid', content: html },
    },
  }
  // For privacy, these routes do not log who opened which link.
  const unlogged = { config: { isPublic: true }, logLevel: 'silent' } as const
  app.get('/r/:platform/*', { schema, ...unlogged }, open)
  app.get('/r/:platform', unlogged, open)

  async function open(request: FastifyRequest, reply: FastifyReply): Promise<string | FastifyReply> {
    page ??= createInlinePage('open', 'img-src data:')
    reply.type('text/html; charset=utf-8').headers({
      'content-security-policy': `${page.policy}; frame-ancestors 'none'`,
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-cache',
    })
    const home = `${publicUrl(service, request)}/`
    // `request.params` is percent-decoded, but an id must keep its escapes, so this reads the raw URL.
    const target = parseAppLinkPath(platforms, request.url.replace(/[?#].*/s, '').slice('/r/'.length))
    if (typeof target === 'string')
      return reply.code(404).send(page.write(`<title>${BROKEN_LINK_TITLE}</title>`, brokenLinkMarkup(target, home)))

    const found = await lookUp(target.webUrl, isPerson(request) ? MAX_WAIT.person : MAX_WAIT.crawler)
    const preview = found ?? tablePreview(platforms, target)
    return page.write(headMarkup(preview, home + appLinkPath(target)), redirectPageMarkup(target, preview.title))
  }
}
