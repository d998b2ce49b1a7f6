import type { Preview } from '../../../src/model/preview.ts'
import { escapeMarkup } from '../../../src/text/escape.ts'
import { appLinkPath } from '../../../src/views/app-links/path.ts'
import { copyButton } from '../../shared/copy.ts'
import { type Child, h } from '../../shared/dom.ts'
import { BASE, hasKey } from '../api.ts'
import type { CardAppearance, ResultItem } from '../item.ts'

const forShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`
const forScript = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`

function curl(link: string, file: File | undefined): string {
  const lines = file
    ? [
        `curl ${forShell(`${BASE}v1/extract?url=${encodeURIComponent(link).replace(/%3A|%2F/g, decodeURIComponent)}`)}`,
        `-H ${forShell(`content-type: ${file.type || 'application/octet-stream'}`)}`,
        `--data-binary ${forShell(`@${file.name}`)}`,
      ]
    : [`curl -G ${forShell(`${BASE}v1/preview`)}`, `--data-urlencode ${forShell(`url=${link}`)}`]
  return [...lines, ...(hasKey() ? ['-H "x-api-key: $DESCRY_API_KEY"'] : [])].join(' \\\n  ')
}

const typeScript = (link: string, file: File | undefined): string =>
  file
    ? `import { readFile } from 'node:fs/promises'
import { extract } from 'descry'

const { title, description, image } = await extract({
  url: ${forScript(link)},
  body: await readFile(${forScript(file.name)}),
})`
    : `import { preview } from 'descry'

const { title, description, image } = await preview(
  ${forScript(link)},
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

/** The same preview from a shell, a program and a web page. */
export function codeTab(
  { input: subject, target }: ResultItem,
  { requestedUrl: link }: Preview,
  look: CardAppearance,
): Child[] {
  return [
    snippet('curl', curl(link, subject.bytes)),
    snippet('TypeScript', typeScript(link, subject.bytes)),
    link.startsWith('http') &&
      snippet(
        'Element',
        element(link, look),
        'For a page on another site, list that site in the service’s --cors-origins.',
      ),
    typeof target === 'object' && snippet('App link', BASE + appLinkPath(target)),
  ]
}
