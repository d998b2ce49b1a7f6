import { decodeHTMLAttribute } from 'entities/decode'
import { isBookmarkFile } from './html.ts'
import { isKnownRoot } from './xml.ts'

const PREAMBLE = /^(?:\s|<\?[^>]*>|<!--[\s\S]*?-->|<!doctype[^>[]*(?:\[[^\]]*\]\s*)?>)*/i
const FIRST_TAG = /^<([a-z][\w.-]*(?::[a-z][\w.-]*)?)(?:\s|\/?>)/i
const TAG = /<\/?[a-z][\w.-]*(?::[a-z][\w.-]*)?(?:\s[^<>]*)?\/?>/gi
const ANCHOR = /<a\s[^<>]*>(?:[^<]*<\/a>)?/gi
const HREF = /\shref\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i
const ENTRY_TAG = /<(?:a\s[^<>]*href|(?:\w+:)?(?:item|entry|outline|loc)[\s>])/i
const LINE_OF_LINK = /^[ \t]*https?:\/\/[^\s<]+[ \t]*$/im

export type MarkupType = { kind: 'xml'; root: string } | { kind: 'html' | 'text' }

/** Classifies a list that starts with markup. The kind is `text` if its links are outside the tags. */
export function detectMarkup(head: string, name: string): MarkupType | undefined {
  const preamble = PREAMBLE.exec(head)?.[0] ?? ''
  const root = FIRST_TAG.exec(head.slice(preamble.length))?.[1]?.toLowerCase() ?? ''
  if (!root && !preamble.trim()) return undefined
  const isOnlyText = !ENTRY_TAG.test(head) && LINE_OF_LINK.test(head)
  const isPage = root === 'html' || /<!doctype html/i.test(preamble) || isBookmarkFile(head) || /\.x?html?$/i.test(name)
  if (isKnownRoot(root) && !isOnlyText) return { kind: 'xml', root }
  if (isPage) return { kind: isOnlyText ? 'text' : 'html' }
  const isXml = preamble.includes('<?xml') || /^<[^>]*\sxmlns/.test(head.slice(preamble.length)) || /\.xml$/i.test(name)
  if (root && isXml) return { kind: 'xml', root }
  const hasLinksInText = head.replace(ANCHOR, '').replace(TAG, '').includes('://')
  if (hasLinksInText) return { kind: 'text' }
  return ENTRY_TAG.test(head)
    ? { kind: 'html' }
    : head.includes('href=') && root
      ? { kind: 'xml', root }
      : { kind: 'text' }
}

/** Replaces each anchor with its URL and removes all other tags, so that image URLs are not taken for links. */
export async function* stripTags(lines: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const line of lines) {
    const linked = line.replace(ANCHOR, (anchor) => {
      const link = decodeHTMLAttribute(HREF.exec(anchor)?.slice(1).find(Boolean) ?? '').trim()
      return link.includes('://') ? ` <${link}> ` : ' '
    })
    yield linked.replace(TAG, ' ').replaceAll('&amp;', '&')
  }
}
