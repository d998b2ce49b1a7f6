import * as v from 'valibot'
import { parseUrl, publicHref, webUrl } from '../text/links/parse.ts'

const webAddress = v.pipe(
  v.string(),
  v.transform((written) => webUrl(written.trim())),
  v.instance(URL),
  v.transform(publicHref),
)
const fileAddress = v.pipe(v.string(), v.startsWith('file:'))
const appAddress = v.pipe(
  v.string(),
  v.check((written) => !/^(?:javascript|vbscript|data|blob|file):$/.test(parseUrl(written)?.protocol ?? 'data:')),
)
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
const token = (pattern: RegExp) => v.pipe(v.string(), v.toLowerCase(), v.regex(pattern))

/** Accepts any object unchanged, provided that it can be serialised as JSON. */
const anyObject = v.custom<object>((value) => {
  try {
    return JSON.stringify(value).startsWith('{')
  } catch {
    return false
  }
})

/** The schemas for the parts of a stored preview that are not fields. */
export const STORED_PARTS = {
  requestedUrl: v.union([webAddress, fileAddress]),
  cleanUrl: webAddress,
  mime: v.string(),
  ext: token(/^[a-z\d][a-z\d.-]{0,15}$/),
  size: count,
  pages: count,
  charset: token(/^[\w.:-]{1,40}$/),
  wall: v.picklist(['bot', 'consent', 'login', 'missing']),
  platform: v.object({ key: v.string(), id: v.string(), appUrl: v.optional(appAddress), webUrl: webAddress }),
  archive: v.object({
    originalUrl: webAddress,
    capturedAt: v.string(),
    originalIcon: v.optional(webAddress),
    name: v.string(),
    url: v.optional(webAddress),
    icon: v.optional(webAddress),
    collection: v.optional(v.object({ url: webAddress, name: v.optional(v.string()) })),
  }),
  oembed: anyObject,
  warnings: v.array(v.object({ code: v.string(), message: v.string() })),
  data: anyObject,
  content: v.object({
    text: v.string(),
    markdown: v.string(),
    words: count,
    minutes: count,
    truncated: v.optional(v.literal(true)),
    images: v.optional(
      v.array(v.object({ url: webAddress, alt: v.optional(v.string()), caption: v.optional(v.string()) })),
      [],
    ),
    headings: v.optional(v.array(v.object({ level: count, text: v.string(), offset: count })), []),
  }),
  raw: anyObject,
  body: v.string(),
  sources: anyObject,
}
