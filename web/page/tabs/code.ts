import type { Preview } from '../../../src/model/preview.ts'
import { escapeMarkup } from '../../../src/text/escape.ts'
import { isLocalHost } from '../../../src/text/links/hosts.ts'
import { appLinkPath } from '../../../src/views/app-links/path.ts'
import { copyButton } from '../../shared/copy.ts'
import { curlCommand, quoteForShell } from '../../shared/curl.ts'
import { type Child, h } from '../../shared/dom.ts'
import { BASE, hasKey } from '../api.ts'
import type { PreviewInput } from '../input.ts'
import type { CardAppearance, ResultItem } from '../item.ts'

/** Pasted HTML can be megabytes long. It is all copied, but only this much is shown. */
const MAX_SHOWN_LENGTH = 6000

const quoteForScript = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`
const templateLiteral = (text: string): string => `\`${text.replace(/[\\`]|\$(?=\{)/g, '\\$&')}\``

function hereDocument(text: string): string {
  let delimiter = 'HTML'
  while (text.includes(`\n${delimiter}`)) delimiter += '_'
  return ` <<'${delimiter}'\n${text}\n${delimiter}`
}

function curl(url: string, { bytes, html, downloadUrl }: PreviewInput): string {
  const request = { query: { url }, needsKey: hasKey() }
  if (!bytes) return curlCommand({ ...request, url: `${BASE}v1/preview`, options: [] })
  const options: [string, string][] = [
    ['-H', `content-type: ${bytes.type || 'application/octet-stream'}`],
    ['--data-binary', html || downloadUrl ? '@-' : `@${bytes.name}`],
  ]
  const command = curlCommand({ ...request, url: `${BASE}v1/extract`, options })
  if (downloadUrl) return `curl -s ${quoteForShell(downloadUrl)} |\n${command}`
  return html ? command + hereDocument(html) : command
}

/** The library refuses a private address unless it is allowed, as the service's operator must have done. */
function privateHostsOf({ requestedUrl, url, raw }: Preview): string[] {
  const visited = [requestedUrl, ...(raw?.redirects.map((redirect) => redirect.url) ?? []), url]
  return [
    ...new Set(
      visited
        .map((link) => new URL(link))
        .filter(isLocalHost)
        .map(({ hostname }) => hostname),
    ),
  ]
}

function typeScript(preview: Preview, { bytes, html, downloadUrl }: PreviewInput): string {
  const url = quoteForScript(preview.requestedUrl)
  const program = (imports: string, call: string): string =>
    `${imports}\n\nconst { title, description, image } = await ${call}\nconsole.log({ title, description, image })`
  if (!bytes) {
    const hosts = privateHostsOf(preview).map(quoteForScript).join(', ')
    return program(
      "import { preview } from 'descry'",
      `preview(\n  ${url},\n${hosts && `  { allowPrivate: [${hosts}] },\n`})`,
    )
  }
  const extract = (body: string, imports = ''): string =>
    program(`${imports}import { extract } from 'descry'`, `extract({\n  url: ${url},\n  body: ${body},\n})`)
  if (html) return extract(templateLiteral(html))
  if (downloadUrl) return extract(`await fetch(${quoteForScript(downloadUrl)})`)
  return extract(`await readFile(${quoteForScript(bytes.name)})`, "import { readFile } from 'node:fs/promises'\n")
}

function element(link: string, { layout, theme }: CardAppearance): string {
  const endpoint = hasKey() ? `${BASE}?api_key=YOUR_KEY` : BASE.slice(0, -1)
  const attributes = Object.entries({ url: link, endpoint, layout, theme }).flatMap(([name, value]) =>
    value ? `\n  ${name}="${escapeMarkup(value)}"` : [],
  )
  return `<script type="module" src="${escapeMarkup(BASE)}element.js"></script>
<descry-card${attributes.join('')}
></descry-card>`
}

const snippet = (name: string, text: string, note?: string | false): HTMLElement =>
  h(
    'div',
    { class: 'snippet' },
    h('div', { class: 'row' }, h('h3', {}, name), copyButton(text, name)),
    h('pre', { tabindex: '0' }, text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text),
    note && h('p', { class: 'note' }, note),
  )

/** Shows how to get the same preview from a shell, a program and a web page. */
export function codeTab({ input, target }: ResultItem, preview: Preview, appearance: CardAppearance): Child[] {
  const { bytes, html, downloadUrl } = input
  const where = bytes && !html && !downloadUrl && `Run it in the folder that holds ${bytes.name}.`
  return [
    snippet('curl', curl(preview.requestedUrl, input), where),
    snippet('TypeScript', typeScript(preview, input), where),
    // The element fetches its link, so it cannot show an upload or a sample.
    !bytes &&
      snippet(
        'Element',
        element(preview.requestedUrl, appearance),
        'A page on another site works only if the service’s operator lists that site in --cors-origins.',
      ),
    typeof target === 'object' && snippet('App link', BASE + appLinkPath(target)),
  ]
}
