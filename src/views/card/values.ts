// A preview may come from storage or be built by hand, so a card checks the type of every value that it reads.

/** Converts a value to one line of text. It keeps 400 characters, which is more than any card can show. */
export const toLine = (value: unknown): string =>
  typeof value === 'string'
    ? value
        .slice(0, 400)
        .replace(/[\s\p{Cc}\p{Cs}\u202d\u202e]+/gu, ' ')
        .trim()
    : ''

/** Splits a text into lines, and keeps their indentation. */
export const toLines = (value: unknown, maxLength: number): string[] =>
  (typeof value === 'string' ? value : '')
    .slice(0, maxLength)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '')
    .split('\n')

export const toNonNegative = (value: unknown): number => (Number.isFinite(value) ? Math.max(0, value as number) : 0)

/** Parses an http(s) URL and removes its credentials. Returns `undefined` for anything else. */
export function parseHttpUrl(value: unknown, base?: string): URL | undefined {
  try {
    const url = new URL(value as string, base)
    url.username = url.password = ''
    return /^https?:/.test(url.protocol) ? url : undefined
  } catch {
    return undefined
  }
}

/** Any text is a valid relative URL, so only one that looks like a path or an image's file name is accepted. */
const RELATIVE_IMAGE = /^\.{0,2}\/|\.(?:avif|gif|ico|jpe?g|png|svg|webp)(?:[?#]|$)/i

/** A relative URL is kept as it is, so that it refers to the site that shows the card. */
export function parseImageUrl(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined
  if (/^(?:data:image\/|blob:)/i.test(value)) return value
  const isRelative = RELATIVE_IMAGE.test(value) && parseHttpUrl(value, 'https://base.invalid')
  return parseHttpUrl(value)?.href ?? (isRelative ? value.replace(/\s/g, encodeURI) : undefined)
}
