import { chunkSource } from '../../model/bytes.ts'
import { parseContentType } from '../../model/content-type.ts'
import type { HeaderList, Resource } from '../../model/resource.ts'
import { toByteString } from '../../text/encodings/byte-strings.ts'
import { sniffUnicodeEncoding } from '../../text/encodings/labels.ts'
import { isWebUrl, parseUrl, publicHref, webUrl } from '../../text/links/parse.ts'
import type { Run } from '../run.ts'
import { hasMhtmlExtension } from './extensions.ts'
import { decodeBody, listLeafParts, type MimePart, parameterOf, parseMimePart } from './mime.ts'
import { peek } from './peek.ts'

/** The base URL for parts that have a relative location and no base of their own (RFC 2557, section 5). */
const NO_BASE = 'thismessage:/'

const isPage = ({ mime }: MimePart): boolean => mime === 'text/html' || mime === 'application/xhtml+xml'
const idOf = (text: string | undefined): string | undefined => text?.replace(/^<|>$/g, '')
const locationOf = ({ headers }: MimePart): string | undefined =>
  headers.get('content-location')?.replace(/^"|"$/g, '') || undefined

/** Whether the text starts like MHTML (RFC 2557). Internet Explorer saves a page with no images as a single part. */
export function isMhtml(start: string, url: URL): boolean {
  if (!/^\s*[\w-]+:/.test(start)) return false
  const top = parseMimePart(start.trimStart())
  if (hasMhtmlExtension(url)) return top.mime.startsWith('multipart/') || isPage(top)
  const isMail = top.headers.has('to') || top.headers.has('received')
  return !isMail && (top.mime === 'multipart/related' || (isPage(top) && top.headers.has('mime-version')))
}

/** Returns the page that the archive names as its start, or else the first. The others are its frames. */
export function findRootPage(top: MimePart, parts: MimePart[]): MimePart | undefined {
  const pages = parts.filter(isPage)
  const rootId = idOf(parameterOf(top, 'start'))
  return (rootId && pages.find(({ headers }) => idOf(headers.get('content-id')) === rootId)) || pages[0]
}

export async function extractMhtmlPage(opened: Resource, run: Run): Promise<Resource> {
  const { maxBytes } = run.settings
  const { start, resource } = await peek(opened, maxBytes + 1)
  const top = parseMimePart(decodeWithoutBom(start.subarray(0, maxBytes)).trimStart())
  const parts = listLeafParts(top)
  const root = findRootPage(top, parts)
  const isOverLimit = start.length > maxBytes
  if (isOverLimit && (!root || root === top || root.isLast)) {
    const message = `Only the first ${maxBytes} bytes of the saved page were read. Raise maxBytes to read more.`
    run.warnings.push({ code: 'too_large', leaves: 'partial', message })
  } else if (!root || root.isLast) {
    const message = `The saved page is ${root ? 'cut off' : 'damaged: it holds no HTML'}. Save it again.`
    run.warnings.push({ code: 'damaged', leaves: 'partial', message })
  }
  if (!root) return resource
  resource.body.cancel()

  const location = locationOf(root) ?? top.headers.get('snapshot-content-location') ?? locationOf(top) ?? ''
  const base = parseUrl(location, top.headers.get('content-base') ?? NO_BASE) ?? new URL(NO_BASE)
  // A URL from the caller overrides the saved one, unless it is only the location of the archive itself.
  const hasCallersUrl = isWebUrl(opened.url) && !run.fetcher && !hasMhtmlExtension(opened.url)
  const html = bytesOf(decodeBody(root))
  const { charset } = parseContentType(root.headers.get('content-type'))
  return {
    url: opened.url,
    status: opened.status,
    redirects: opened.redirects,
    headers: withType(opened.headers, charset ? `${root.mime}; charset=${charset}` : root.mime),
    body: chunkSource([html]),
    size: html.length,
    savedFrom: hasCallersUrl ? undefined : webUrl(publicHref(base)),
    resolveImage: createImageResolver(parts, base),
  }
}

/** An editor may have re-saved the archive with a byte-order mark or as UTF-16. */
export function decodeWithoutBom(bytes: Uint8Array): string {
  const encoding = sniffUnicodeEncoding(bytes)
  if (encoding === 'utf-8') return toByteString(bytes.subarray(3))
  return toByteString(encoding ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)) : bytes)
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

function withType(headers: HeaderList, type: string): HeaderList {
  const entries = new Map(headers).set('content-type', type)
  return {
    get: (name) => entries.get(name) ?? null,
    getSetCookie: () => headers.getSetCookie(),
    [Symbol.iterator]: () => entries.entries(),
  }
}

/** An image with a web URL keeps it. Any other image, such as a `cid:` reference, becomes a `data:` URL. */
function createImageResolver(parts: MimePart[], base: URL): Resource['resolveImage'] {
  const images = new Map<string | undefined, MimePart>()
  for (const part of parts.filter(({ mime }) => mime.startsWith('image/'))) {
    const [id, location] = [idOf(part.headers.get('content-id')), locationOf(part)]
    for (const reference of [id && `cid:${id}`, location]) if (reference) images.set(keyOf(reference, base), part)
  }
  images.delete(undefined)
  const inlined = new Map<MimePart, string>()
  return (written) => {
    const part = images.get(keyOf(written, base))
    if (!part) return written
    const onTheWeb = webUrl(written, base) ?? webUrl(locationOf(part), base)
    if (onTheWeb) return onTheWeb.href
    if (!inlined.has(part))
      inlined.set(part, `data:${part.mime.replace(/\/p?jpe?g/, '/jpeg')};base64,${btoa(decodeBody(part))}`)
    return inlined.get(part)
  }
}

/** The key is percent-decoded, because the page may escape a URL that the part's header leaves unescaped. */
const keyOf = (reference: string, base: URL): string | undefined =>
  parseUrl(reference, base)?.href.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
