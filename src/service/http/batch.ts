import type { FastifyReply } from 'fastify'
import { DescryError } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Preview } from '../../model/preview.ts'
import { findLinks } from '../../text/links/find.ts'
import type { Service } from '../service.ts'
import type { CallerOptions } from './parameters.ts'
import { toProblem } from './problem.ts'

export interface BatchResult {
  url: string
  preview?: Preview
  error?: { code: string; message: string; status?: number }
}

/** Finds the links in a text, up to the operator's limit. It first rejects a caller who has reached the rate limit. */
export async function findLinksInText(
  service: Service,
  reply: FastifyReply,
  text: string,
  findOptions: { markdown: boolean; bare?: boolean },
): Promise<string[]> {
  await service.access.charge(reply.request, reply, 0)
  return findLinks(text, findOptions).slice(0, service.settingsFor().maxLinks)
}

/** Previews a link whose failure does not fail the request. A failure is logged, and returned as the caller may see it. */
export async function previewOrError(
  service: Service,
  reply: FastifyReply,
  url: string,
  options?: CallerOptions,
  internalSettings?: Partial<Settings>,
): Promise<BatchResult> {
  try {
    return { url, preview: (await service.preview(url, options, { internalSettings })).preview }
  } catch (error) {
    const { status, code, message } = toProblem(error)
    reply.request.failedLinks ??= []
    reply.request.failedLinks.push({ url, code })
    if (error instanceof DescryError && status !== 503) return { url, error: error.toJSON() }
    if (status === 500) reply.log.error({ reqId: reply.request.id, err: error }, 'a link of a batch failed')
    return { url, error: { code, message } }
  }
}

/** Charges each link to the rate limit and previews them concurrently. One failure does not stop the rest. */
export async function previewBatch(
  service: Service,
  reply: FastifyReply,
  links: readonly string[],
  options?: CallerOptions,
  internalSettings?: Partial<Settings>,
): Promise<BatchResult[]> {
  // An invalid option fails the whole request here, instead of failing each link.
  service.settingsFor(options)
  await service.access.charge(reply.request, reply, Math.max(1, links.length))
  return Promise.all(links.map((url) => previewOrError(service, reply, url, options, internalSettings)))
}
