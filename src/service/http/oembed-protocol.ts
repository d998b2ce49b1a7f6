import type { FastifyReply } from 'fastify'
import * as v from 'valibot'
import type { OEmbed } from '../../model/embeds.ts'
import { wholeNumber } from '../../model/options/spec.ts'
import type { Preview } from '../../model/preview.ts'
import type { SizeLimits } from '../../readers/oembed/frame.ts'
import { oembedXml } from '../../views/oembed/xml.ts'
import { CALLBACK, jsonp, SCRIPT_TYPE } from './jsonp.ts'
import { LINK, parameter, type Query } from './parameters.ts'
import { Problem } from './problem.ts'
import { type CacheHeaderInfo, JSON_TYPE, sendCached } from './replies.ts'

const pixels = (about: string) =>
  parameter('number', v.optional(wholeNumber(0)), `${about}; 0 for no limit`, 'a whole number of pixels')

/** The parameters that oEmbed consumers (oEmbed 1.0, section 2.2) and Iframely clients send. */
export const OEMBED_PARAMETERS = {
  url: LINK,
  uri: parameter('string', v.optional(v.string()), 'The same as url', 'a link'),
  maxwidth: pixels('The maximum width of the embed and thumbnail'),
  maxheight: pixels('The maximum height of the embed and thumbnail'),
  format: parameter('string', v.optional(v.string(), 'json'), 'json or xml', '"json" or "xml"'),
  callback: CALLBACK,
}

/** Consumers fill in a URL template and leave unused parameters empty, so empty values are dropped. */
export function normaliseOEmbedQuery(query: unknown): Query {
  const filled: Query = Object.fromEntries(Object.entries(query as Query).filter(([, value]) => value !== ''))
  if (filled.format !== undefined && filled.format !== 'json' && filled.format !== 'xml')
    throw new Problem(501, 'unknown_format', 'The format must be json or xml.')
  return filled.uri ? { url: filled.uri, ...filled } : filled
}

export const boundsOf = ({ maxwidth, maxheight }: { maxwidth?: number; maxheight?: number }): SizeLimits => ({
  maxWidth: maxwidth || undefined,
  maxHeight: maxheight || undefined,
})

export function throwIfMissing({ wall, oembed }: Preview): void {
  if (wall === 'missing' && !oembed) throw new Problem(404, 'not_found', 'The site says that this page does not exist.')
}

export function sendJson(
  reply: FastifyReply,
  freshness: CacheHeaderInfo,
  value: object,
  callback?: string,
): FastifyReply {
  return callback
    ? sendCached(reply, freshness, SCRIPT_TYPE, jsonp(callback, value))
    : sendCached(reply, freshness, JSON_TYPE, JSON.stringify(value))
}

export function sendOEmbed(
  reply: FastifyReply,
  freshness: CacheHeaderInfo,
  oembed: OEmbed,
  { format, callback }: { format: string; callback?: string },
): FastifyReply {
  return format === 'xml'
    ? sendCached(reply, freshness, 'text/xml; charset=utf-8', oembedXml(oembed))
    : sendJson(reply, freshness, oembed, callback)
}
