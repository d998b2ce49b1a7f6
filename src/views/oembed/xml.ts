import { escapeMarkup } from '../../text/escape.ts'

const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu
const ELEMENT_NAME = /^[a-z_][\w.-]*$/i

function element(name: string, value: unknown): string {
  if (value === undefined || value === null || !ELEMENT_NAME.test(name)) return ''
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('')
  // Carriage returns are escaped, because an XML parser would normalise them to line feeds (XML 1.0, section 2.11).
  const content =
    typeof value === 'object'
      ? Object.entries(value)
          .map(([key, inner]) => element(key, inner))
          .join('')
      : escapeMarkup(String(value).replace(NOT_IN_XML, '')).replaceAll('\r', '&#13;')
  return `<${name}>${content}</${name}>`
}

/** Serialises an oEmbed object as an XML document, including any non-standard keys. */
export const oembedXml = (oembed: object): string =>
  `<?xml version="1.0" encoding="utf-8" standalone="yes"?>\n${element('oembed', oembed)}\n`
