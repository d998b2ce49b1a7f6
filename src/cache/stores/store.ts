import { hash } from 'node:crypto'

/** What stands behind memory. Any method may give a promise. */
export interface Store {
  get(key: string): unknown
  /** `ttl` is in milliseconds. */
  set(key: string, value: string, ttl: number): unknown
  /** The keys of a family's entries. Some may have expired. */
  keysOf(family: string): string[] | Promise<string[]>
  delete(family: string, keys: string[]): unknown
  /** Of a store that puts changes off: resolves once they are written, or rejects. */
  flush?(): Promise<void>
}

/** Where an entry is kept. */
export interface CacheKey {
  /** The same for every variant of a link. */
  group: string
  id: string
  /** Counts against the pictures' budget. */
  isImage?: boolean
}

/** The most that pictures take of each budget. */
export const IMAGE_SHARE = 0.25

const digestOf = (text: string): string => hash('sha256', text, 'base64url').slice(0, 24)

// In a store an entry's key is FAMILY/VARIANT, and other keys have no slash.

export const storedGroup = (family: string): string => `descry:cache:${digestOf(family)}`

export const storedKey = ({ group: family, id: key, isImage: isPicture }: CacheKey): string =>
  `${storedGroup(family)}/${digestOf(key)}${isPicture ? ':picture' : ''}`

export const groupOfKey = (key: string): string | undefined => /^[^/]+(?=\/)/.exec(key)?.[0]

export const isImageKey = (key: string): boolean => key.endsWith(':picture')
