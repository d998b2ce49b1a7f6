import type { Preview } from '../../../src/model/preview.ts'
import { escapeMarkup } from '../../../src/text/escape.ts'
import { appLinkPath } from '../../../src/views/app-links/path.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, h } from '../../shared/dom.ts'
import { BASE, hasKey } from '../api.ts'
import type { CardAppearance, ResultItem } from '../item.ts'

const quoteForShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`
const quoteForScript = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`

function curl(link: string, file: File | undefined): string {
  const lines = file
    ? [
        `curl ${quoteForShell(`${BASE}v1/extract?url=${encodeURIComponent(link).replace(/%3A|%2F/g, decodeURIComponent)}`)}`,
        `-H ${quoteForShell(`content-type: ${file.type || 'application/octet-stream'}`)}`,
        `--data-binary ${quoteForShell(`@${file.name}`)}`,
      ]
    : [`curl -G ${quoteForShell(`${BASE}v1/preview`)}`, `--data-urlencode ${quoteForShell(`url=${link}`)}`]
  return [...lines, ...(hasKey() ? ['-H "x-api-key: $DESCRY_API_KEY"'] : [])].join(' \\\n  ')
}

const typeScript = (link: string, file: File | undefined): string =>
  file
    ? `import { readFile } from 'node:fs/promises'
import { extract } from 'descry'

const { title, description, image } = await extract({
  url: ${quoteForScript(link)},
  body: await readFile(${quoteForScript(file.name)}),
})`
    : `import { preview } from 'descry'

const { title, description, image } = await preview(
  ${quoteForScript(link)},
)`

function element(link: string, { layout, theme }: CardAppearance): string {
  const endpoint = hasKey() ? `${BASE}?api_key=YOUR_KEY` : BASE.slice(0, -1)
  const attributes = Object.entries({ url: link, endpoint, layout, theme }).flatMap(([name, value]) =>
    value ? `\n  ${name}="${escapeMarkup(value)}"` : [],
  )
  return `<script type="module" src="${escapeMarkup(BASE)}element.js"></script>
<descry-card${attributes.join('')}
></descry-card>`
}

const snippet = (name: string, text: string, note?: string): HTMLElement =>
  h(
    'div',
    { class: 'snippet' },
    h('div', { class: 'row' }, h('h3', {}, name), copyButton(text, name)),
    h('pre', {}, text),
    note && h('p', { class: 'note' }, note),
  )

/** Shows how to get the same preview from a shell, a program and a web page. */
export function codeTab(
  { input, target }: ResultItem,
  { requestedUrl: link }: Preview,
  appearance: CardAppearance,
): Child[] {
  return [
    snippet('curl', curl(link, input.bytes)),
    snippet('TypeScript', typeScript(link, input.bytes)),
    link.startsWith('http') &&
      snippet(
        'Element',
        element(link, appearance),
        'For a page on another site, list that site in the service’s --cors-origins.',
      ),
    typeof target === 'object' && snippet('App link', BASE + appLinkPath(target)),
  ]
}
