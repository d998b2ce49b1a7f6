/** A body that arrives in pieces. Its bytes are already decompressed. */
export interface ByteSource {
  /** Returns the next piece, or `undefined` at the end. */
  read(): Promise<Uint8Array | undefined>
  /** Discards the rest and frees the connection or file. It is safe to call twice. */
  cancel(): void
}

export interface RangeSource extends ByteSource {
  /** The size of the whole file, not of the range. */
  size?: number
}

/** The part of `Headers` that readers need. */
export interface HeaderList extends Iterable<[string, string]> {
  get(name: string): string | null
  getSetCookie(): string[]
}

export interface StoredCookie {
  name: string
  value: string
  /** It starts with a dot if the cookie also applies to subdomains. */
  domain: string
  path: string
  secure: boolean
  httpOnly: boolean
}

/** Something opened for reading: a response, a local file or the caller's bytes. */
export interface Resource {
  url: URL
  status: number
  headers: HeaderList
  body: ByteSource
  /** The length of the whole body, if it is known before reading. */
  size?: number
  /** The original URL of a saved page. The page's relative URLs are resolved against it. */
  savedFrom?: URL
  /** Returns a usable URL for an image that a saved page refers to, if there is one. */
  resolveImage?(written: string): string | undefined
  redirects: { url: string; status: number }[]
  /** Opens the bytes from `start` up to, but not including, `end`. Returns `undefined` if ranges are not supported. */
  openRange?(start: number, end: number): Promise<RangeSource | undefined>
  /** Requests the whole body again, with the same cookies. */
  reopen?(): Promise<Resource>
  /** Continues to another URL as a redirect would, with the same cookies and the same redirect count. */
  follow?(url: URL): Promise<Resource>
  /** Returns the cookies that were set by the redirects that led here. */
  redirectCookies?(): Promise<StoredCookie[]>
}

/** Returns a header list with only a content type. Using `Headers` would load Node's whole fetch implementation. */
export function onlyContentType(value: string | null | undefined): HeaderList {
  const entries = new Map(value ? [['content-type', value]] : [])
  return {
    get: (name) => entries.get(name) ?? null,
    getSetCookie: () => [],
    [Symbol.iterator]: () => entries.entries(),
  }
}
