import { decodeXML } from 'entities/decode'
import { readUpTo } from '../../model/bytes.ts'
import { DescryError } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import { decodeText } from '../../text/encodings/decode.ts'
import { withoutCredentials } from '../../text/links/credentials.ts'
import { trimPastedLink, webUrl } from '../../text/links/parse.ts'
import { readBinaryPlistString } from './binary-plist.ts'

export const MAX_SHORTCUT_BYTES = 256 * 1024
export const BINARY_PLIST_SIGNATURE = 'bplist0'

const INI_SECTION = /^[ \t]*\[(?:InternetShortcut|Desktop Entry)\][ \t]*$/im
const INI_START = /^\s*[[#;]/
/** Some programs write the old text form of a property list. */
const PLIST_START = /^\s*(?:<\?xml[^>]*>\s*)?<(?:!DOCTYPE )?plist\b|^\s*\{\s*URL\s*=/
const PLIST_LINK = /<key>URL<\/key>\s*<string>([^<]*)<|\{\s*URL\s*=\s*"([^"]*)"/g

/** Whether the text starts like a `.url`, `.desktop` or `.webloc` file. */
export const isShortcut = (start: string): boolean =>
  start.startsWith(BINARY_PLIST_SIGNATURE) ||
  PLIST_START.test(start) ||
  (INI_START.test(start) && INI_SECTION.test(start))

/** Yields the links in one or more concatenated shortcuts. It ignores icon, frame and base URLs. */
export async function* linksInShortcuts(lines: AsyncIterable<string> | Iterable<string>): AsyncGenerator<string> {
  let section = ''
  let link: string | undefined
  let last = ''
  for await (const each of lines) {
    const line = each.trim()
    const [, name] = /^\[(.*)\]$/.exec(line.toLowerCase()) ?? []
    if (name === 'internetshortcut' || name === 'desktop entry') {
      if (link) yield link
      link = undefined
    }
    section = name ?? section
    // KDE marks a value that may hold variables with [$e].
    const value = /^URL(?:\[\$e\])?\s*=(.*)/i.exec(line)?.[1]?.trim()
    if (value && section === 'internetshortcut') link ??= trimPastedLink(value)
    if (value && section === 'desktop entry') link ??= value.replace(/\\([s\\])/g, (_, c) => (c === 's' ? ' ' : c))
    // Windows repeats the URL here in UTF-7 if its code page cannot represent it.
    if (value && section === 'internetshortcut.w') link = decodeUtf7(value)
    for (const [, xml, plain = ''] of (last + line).matchAll(PLIST_LINK)) yield xml ? decodeXML(xml).trim() : plain
    if (line) last = /(?:<key>URL<\/key>|\{)$/.exec(line)?.[0] ?? ''
  }
  if (link) yield link
}

function decodeUtf7(text: string): string {
  return text.replace(/\+([A-Za-z\d+/]*)-?/g, (_, digits: string) => {
    const bytes = atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits)
    return new TextDecoder('utf-16be').decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))) || '+'
  })
}

/** Returns a local shortcut's target, or undefined for an application launcher or a file that is not a shortcut. */
export async function readShortcutTarget({ body, url }: Resource): Promise<URL | undefined> {
  const { bytes } = await readUpTo(body, MAX_SHORTCUT_BYTES)
  const { text } = await decodeText(bytes)
  const written = text.startsWith(BINARY_PLIST_SIGNATURE)
    ? readBinaryPlistString(bytes, 'URL')
    : (await linksInShortcuts(text.split(/[\r\n]+/)).next()).value
  if (!written && (!isShortcut(text) || /\.desktop$/i.test(url.pathname))) return undefined
  const target = webUrl(/^www\./i.test(written ?? '') ? `https://${written}` : written)
  if (target) return target
  const problem = written
    ? `leads to ${JSON.stringify(withoutCredentials(written).slice(0, 200))}, and only an http(s) link is followed`
    : 'holds no link, or is damaged'
  throw new DescryError(
    'invalid_url',
    `The shortcut ${url.pathname.split('/').at(-1)} ${problem}. Pass the link itself.`,
  )
}
