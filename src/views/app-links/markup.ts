// This module also runs in browsers and edge functions, so it must not use Node's APIs.
import type { Preview } from '../../model/preview.ts'
import type { PlatformEntry } from '../../readers/sites/table/match.ts'
import { escapeMarkup } from '../../text/escape.ts'
import type { AppLinkTarget } from './path.ts'

/**
 * Draws the platform's glyph on its brand colour. SVG can set the colour without a `style` attribute, which the CSP
 * blocks.
 */
export function badgeMarkup({ name, icon, color = '#3451d1' }: PlatformEntry): string {
  const [red = 0, green = 0, blue = 0] = (/^#(\w\w)(\w\w)(\w\w)/.exec(color) ?? [])
    .slice(1)
    .map((hex) => Number(`0x${hex}`))
  const textColor = red * 0.3 + green * 0.59 + blue * 0.11 > 165 ? '#16181d' : '#fff'
  // U+FE0E selects the text form of a glyph that also has a coloured emoji form.
  const glyph = `${escapeMarkup(icon || ([...name][0] ?? ''))}\ufe0e`
  return (
    `<svg class="badge" viewBox="0 0 48 48" aria-hidden="true"><rect width="48" height="48" fill="${escapeMarkup(color)}"/>` +
    `<text x="24" y="24" fill="${textColor}" text-anchor="middle" dominant-baseline="central">${glyph}</text></svg>`
  )
}

/** Renders the page that an app link opens. Its links work without JavaScript. */
export function redirectPageMarkup({ entry, appUrl, webUrl }: AppLinkTarget, title: string): string {
  return `<main class="opening">
${badgeMarkup(entry)}
<h1>Open in ${escapeMarkup(entry.name)}</h1>
<p class="subject" dir="auto">${escapeMarkup(title)}</p>
<a class="button primary" id="app" href="${escapeMarkup(appUrl ?? webUrl)}" rel="noreferrer">Open in app</a>
<a class="button" id="web" href="${escapeMarkup(webUrl)}" rel="noreferrer">Open in browser</a>
<p class="note" id="progress" role="status"></p>
<p class="note destination">${escapeMarkup(webUrl.replace(/^https?:\/\/(?:www\.)?/, ''))}</p>
</main>`
}

export const BROKEN_LINK_TITLE = 'This link leads nowhere'

export const brokenLinkMarkup = (reason: string, home: string): string => `<main class="opening">
${badgeMarkup({ name: '?', color: '#6b7280', domains: [], extractors: [] })}
<h1>${BROKEN_LINK_TITLE}</h1>
<p class="subject">${escapeMarkup(reason)}</p>
<a class="button" href="${escapeMarkup(home)}">Make an app link</a>
</main>`

/** Renders the title and the Open Graph tags that chat apps use to preview the target. `url` is the app link itself. */
export function headMarkup({ title, description, siteName, image, kind }: Preview<unknown>, url: string): string {
  const httpImage = image && /^https?:/.test(image.url) ? image : undefined
  const tags = {
    'og:title': title,
    'og:description': description,
    'og:site_name': siteName,
    'og:type': kind === 'video' ? 'video.other' : 'website',
    // If this were the target's URL, some chat apps would link straight to it and bypass the app link.
    'og:url': url,
    'og:image': httpImage?.url,
    'og:image:width': httpImage?.width,
    'og:image:height': httpImage?.height,
    'og:image:alt': httpImage?.alt,
    'twitter:card': httpImage && (httpImage.width ?? 2) > (httpImage.height ?? 1) ? 'summary_large_image' : 'summary',
  }
  const lines = Object.entries(tags).flatMap(([name, value]) =>
    value
      ? `<meta ${name.startsWith('og:') ? 'property' : 'name'}="${name}" content="${escapeMarkup(`${value}`)}">`
      : [],
  )
  return [`<title>${escapeMarkup(title)}</title>`, ...lines].join('\n')
}
