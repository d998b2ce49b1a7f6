import { decodeHTMLStrict } from 'entities/decode'
import type { Evidence } from '../../readers/evidence.ts'
import { publicHref, webUrl } from '../../text/links/tidy.ts'

/** What a template leaves where it had no value. */
const UNFILLED = /^(?:undefined|null|none|false|true|0|#.*)$|\/(?:undefined|null)$|\{\{|\$\{|\[object /i

/** An absolute http(s) address, or nothing. */
export function cleanUrl(written: string | undefined, { page, url }: Evidence): string | undefined {
  const text = written?.trim()
  if (!text || UNFILLED.test(text)) return undefined
  const once = text.includes('&') ? decodeHTMLStrict(text) : text
  // A template that prefixes the origin to an address that had one.
  const single = once.replace(/^https?:\/\/[^/?#]+?(?=https?:\/\/)/i, '')
  const resolved = webUrl(/^www\.[\w-]+\.[a-z.]+\//i.test(single) ? `//${single}` : single, page?.base ?? url)
  return resolved && publicHref(resolved)
}
