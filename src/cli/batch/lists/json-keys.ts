import { anyWord, pattern } from '../../../text/patterns.ts'

// What the keys of exports stand for. They are the names of formats and APIs, not words of a page.

/** An entry's own link, the surest first. Where there is an `html_url`, the `url` is an API's. */
const LINK_KEYS = 'html url|url|uri|link|href|given url|resolved url|external url|permalink'.split('|')
const LIST_KEY = pattern('')`^${anyWord('items entries children bookmarks results posts articles tabs list')}$`
/** What belongs to an entry, and is not one. */
const AUXILIARY_WORD =
  anyWord(`covers? images? img icons? favicon logo thumb(?:nail)?s? photos? pictures? avatars? media
  visual videos? attachments? enclosures? authors? user owner creator origin hubs? tags? notes? highlights? annotations?
  comments? description excerpt summary extended text title context schema xmlns namespace version license next
  prev(?:ious)?`)
const AUXILIARY_KEY = pattern('')`\b${AUXILIARY_WORD}\b`

export interface KeyRole {
  /** Lower is surer. Missing where the key does not name a link. */
  rank?: number
  isList?: boolean
  isAuxiliary?: boolean
}

/** `wanted` is the one key that the user has named. */
export function classifyKey(key: string, wanted?: string): KeyRole {
  if (wanted) return key.toLowerCase() === wanted.toLowerCase() ? { rank: 0 } : {}
  const words = key
    .slice(0, 100)
    .replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, ' ')
    .toLowerCase()
  const rank = LINK_KEYS.indexOf(words)
  return rank >= 0 ? { rank } : { isList: LIST_KEY.test(words), isAuxiliary: AUXILIARY_KEY.test(words) }
}
