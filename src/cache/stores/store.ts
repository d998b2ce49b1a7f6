import { hash } from 'node:crypto'

/** The shared store behind the memory tier. Any method may return a promise. */
export interface Store {
  get(key: string): unknown
  /** `ttl` is in milliseconds. */
  set(key: string, value: string, ttl: number): unknown
  /** Returns the keys of a group's entries. Some may have expired. */
  keysOf(group: string): string[] | Promise<string[]>
  delete(group: string, keys: string[]): unknown
  /** A store that buffers changes has this. It resolves once they are written. */
  flush?(): Promise<void>
}

/** Identifies an entry. */
export interface CacheKey {
  /** It is the same for every variant of a link. */
  group: string
  id: string
  /** Whether the entry counts against the budget for images. */
  isImage?: boolean
}

/** Images may take at most this share of each budget. */
export const IMAGE_SHARE = 0.25

const digestOf = (text: string): string => hash('sha256', text, 'base64url').slice(0, 24)

// In a store an entry's key is GROUP/VARIANT. No other key contains a slash.

export const storedGroup = (group: string): string => `descry:cache:${digestOf(group)}`

export const storedKey = ({ group, id, isImage }: CacheKey): string =>
  `${storedGroup(group)}/${digestOf(id)}${isImage ? ':picture' : ''}`

export const groupOfKey = (key: string): string | undefined => /^[^/]+(?=\/)/.exec(key)?.[0]

export const isImageKey = (key: string): boolean => key.endsWith(':picture')
