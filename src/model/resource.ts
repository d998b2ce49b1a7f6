/** A body that arrives in pieces. Its bytes are already decompressed. */
export interface ByteSource {
  /** The next piece, or `undefined` at the end. */
  read(): Promise<Uint8Array | undefined>
  /** Gives up the rest and frees the connection or file. Safe to call twice. */
  cancel(): void
}

export interface RangeSource extends ByteSource {
  /** Of the whole file. */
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
  /** With a dot before it where it covers subdomains too. */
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
  /** The whole body's length, where it is known before reading. */
  size?: number
  /** Where a saved page came from. Its relative addresses belong there. */
  savedFrom?: URL
  /** For a saved page: where a picture that it names can be had, if anywhere. */
  resolveImage?(written: string): string | undefined
  redirects: { url: string; status: number }[]
  /** Opens bytes `start` up to, not including, `end`. Gives `undefined` where the server takes no ranges. */
  openRange?(start: number, end: number): Promise<RangeSource | undefined>
  /** Asks again, for the whole, with the same cookies. */
  reopen?(): Promise<Resource>
  /** Goes on to another address as a redirect would: same cookies, same count of hops. */
  follow?(url: URL): Promise<Resource>
  /** What the redirects that led here have set. */
  redirectCookies?(): Promise<StoredCookie[]>
}

/** `Headers` would load Node's whole fetch implementation for the sake of one value. */
export function onlyContentType(value: string | null | undefined): HeaderList {
  const entries = new Map(value ? [['content-type', value]] : [])
  return {
    get: (name) => entries.get(name) ?? null,
    getSetCookie: () => [],
    [Symbol.iterator]: () => entries.entries(),
  }
}
