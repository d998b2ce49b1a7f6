import { Parser } from 'htmlparser2'

const WEB = /^https?:\/\//i
/** Chrome's `Bookmarks` file says `url`, and Firefox's backup says `uri`. */
const JSON_ENTRY = /"ur[il]"\s{0,9}:\s{0,9}("(?:[^"\\]|\\.){0,16384}")/g

export const isMarkup = (head: string): boolean =>
  /^<(?:!doctype\s|\?xml\s|!--|(?:html|head|meta|body|title|h1|dl|dt|ul|ol|table|div|p|a|urlset)[\s>])/i.test(
    head.trimStart(),
  )

export const isJsonList = (head: string): boolean => /^[[{]/.test(head.trimStart()) && head.search(JSON_ENTRY) >= 0

/** The links of a browser's export, or of any HTML; the pages of a sitemap. Icons and bookmarklets are left out. */
export async function* linksInMarkup(
  text: AsyncIterable<string>,
  onSkip: (what: string) => void,
): AsyncGenerator<string> {
  const found: string[] = []
  const add = (link: string): unknown => (WEB.test(link) ? found.push(link) : onSkip('not on the web'))
  let location: string | undefined
  const parser = new Parser(
    {
      onopentag(name, { href }) {
        if (name === 'a' && href) add(href.trim())
        if (name === 'loc') location = ''
      },
      ontext(part) {
        if (location !== undefined) location += part
      },
      onclosetag(name) {
        if (name === 'loc' && location) add(location.trim())
        location = undefined
      },
    },
    { recognizeCDATA: true },
  )
  for await (const piece of text) {
    parser.write(piece)
    yield* found.splice(0)
  }
  parser.end()
  yield* found
}

export async function* linksInJson(
  lines: AsyncIterable<string>,
  onSkip: (what: string) => void,
): AsyncGenerator<string> {
  for await (const line of lines) {
    for (const [, quoted = ''] of line.matchAll(JSON_ENTRY)) {
      const link = unquoted(quoted)
      if (WEB.test(link)) yield link
      else onSkip('not on the web')
    }
  }
}

function unquoted(quoted: string): string {
  try {
    return JSON.parse(quoted)
  } catch {
    return quoted.slice(1, -1)
  }
}
