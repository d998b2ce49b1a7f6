import { anyWord, pattern } from '../../../text/patterns.ts'

// Classifies the keys in JSON exports. These words come from file formats and APIs, so they are not translated.

/** The keys that hold an entry's own link, best first. If an entry has an `html_url`, its `url` points to an API. */
const LINK_KEYS = 'html url|url|uri|link|href|given url|resolved url|external url|permalink'.split('|')
const LIST_KEY = pattern('')`^${anyWord('items entries children bookmarks results posts articles tabs list')}$`
/** Words in keys that hold details of an entry, and not entries themselves. */
const AUXILIARY_WORD =
  anyWord(`covers? images? img icons? favicon logo thumb(?:nail)?s? photos? pictures? avatars? media
  visual videos? attachments? enclosures? authors? user owner creator origin hubs? tags? notes? highlights? annotations?
  comments? description excerpt summary extended text title context schema xmlns namespace version license next
  prev(?:ious)?`)
const AUXILIARY_KEY = pattern('')`\b${AUXILIARY_WORD}\b`

export interface KeyRole {
  /** A lower rank is a more reliable link key. It is absent if the key does not name a link. */
  rank?: number
  isList?: boolean
  isAuxiliary?: boolean
  /** The key as it is written. */
  name?: string
}

/** `wanted` is the key given with `--column`. If it is set, no other key counts as a link. */
export function classifyKey(key: string, wanted?: string): KeyRole {
  if (wanted) return key.toLowerCase() === wanted.toLowerCase() ? { rank: 0 } : {}
  const words = key
    .slice(0, 100)
    .replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, ' ')
    .toLowerCase()
  const rank = LINK_KEYS.indexOf(words)
  return rank >= 0 ? { rank } : { isList: LIST_KEY.test(words), isAuxiliary: AUXILIARY_KEY.test(words) }
}
