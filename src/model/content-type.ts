export interface ContentType {
  mime?: string
  charset?: string
}

const MIME = /^\s*([\w.+-]+\/[\w.+-]+)\s*(?:[;,\s]|$)/
const CHARSET = /;\s*charset\s*=\s*(?:["']\s*)?([^\s"';,]+)/i
const NEXT_VALUE = /, ?(?=[\w.+-]+\/)/
const MAX_VALUES = 10

export function parseContentType(header: string | null | undefined): ContentType {
  if (!header) return {}
  // If the header has several values, the last one wins. It inherits the charset of an earlier value with the same type
  // (Fetch Standard, "extract a MIME type").
  let found: ContentType = {}
  for (const value of header.split(NEXT_VALUE, MAX_VALUES)) {
    const mime = MIME.exec(value)?.[1]?.toLowerCase() ?? found.mime
    found = { mime, charset: CHARSET.exec(value)?.[1] ?? (mime === found.mime ? found.charset : undefined) }
  }
  return found
}
