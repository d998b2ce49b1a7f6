import { encode } from 'uqr'
import { domainsOf, matchLink, type PlatformTable } from '../../src/readers/sites/table/match.ts'
import { badgeMarkup } from '../../src/views/app-links/markup.ts'
import { type AppLinkTarget, labelOf, targetFor } from '../../src/views/app-links/path.ts'
import { copyButton } from './copy.ts'
import { fromMarkup, h } from './dom.ts'

/** A longer URL makes a QR code that is too dense for a camera to scan. */
const MAX_QR_LENGTH = 600

/** Returns the target of a link's app link, or a message that explains why it has none. */
export function matchAppLink(table: PlatformTable, link: URL): AppLinkTarget | string {
  const links = matchLink(table, link)?.links
  const target = links && targetFor(table, links.key, links.id)
  if (target) return target
  const domains = domainsOf(link)
  const site = Object.values(table.platforms).find((entry) => entry.domains.some((each) => domains.includes(each)))
  if (!site) return `There is no app link for ${link.hostname}: it is not a platform that this site knows.`
  return `There is no app link for this address on ${link.hostname}. Use the full link of one item, not a short link or a home page.`
}

/** The code is black on white in every theme, because some cameras cannot read an inverted code. */
function qrCode(text: string): DocumentFragment {
  const { data, size } = encode(text, { ecc: 'M', border: 4 })
  const path = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('')
  return fromMarkup(
    `<svg class="qr" viewBox="0 0 ${size} ${size}" role="img" aria-label="QR code of the app link">` +
      `<rect width="${size}" height="${size}" fill="#fff"/><path d="${path}"/></svg>`,
  )
}

export function appLinkPanel({ entry }: AppLinkTarget, url: string): HTMLElement {
  const field = h('input', { class: 'field', readonly: '', 'aria-label': 'App link', value: url })
  field.addEventListener('focus', () => field.select())
  const about = h(
    'div',
    {},
    h('div', { class: 'row' }, fromMarkup(badgeMarkup(entry)), h('h2', {}, `App link for this ${labelOf(entry)}`)),
    h(
      'p',
      { class: 'note' },
      'It opens the app if it is installed, and otherwise the website. ',
      h('a', { href: url, target: '_blank' }, 'Try it'),
    ),
    h('div', { class: 'row' }, field, copyButton(url, 'the app link', 'primary')),
  )
  return h('section', { class: 'panel app-link' }, about, url.length <= MAX_QR_LENGTH && qrCode(url))
}
