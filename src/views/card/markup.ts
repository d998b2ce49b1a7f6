import { escapeMarkup } from '../../text/escape.ts'
import type { CardContent } from './content.ts'
import { glyphMarkup } from './glyphs.ts'

export const part = (name: string, inside: string, attributes = ''): string =>
  inside && `<div class="descry-${name}"${attributes}>${inside}</div>`

/** Wraps text in `<bdi>`, so that it cannot change the direction of the text around it. */
export const isolateBidi = (text: string): string => text && `<bdi>${escapeMarkup(text)}</bdi>`

/** The `alt` text is empty by default, because the title already describes the link. */
export const imageMarkup = (url: string | undefined, attributes: string, alt = ''): string =>
  url
    ? `<img src="${escapeMarkup(url)}" alt="${escapeMarkup(alt)}" loading="lazy" referrerpolicy="no-referrer"${attributes}>`
    : ''

/** Returns an attribute with the first letter of a name. The style sheet shows it in place of a broken image. */
export const letterOf = (name: string): string => ` data-letter="${/[\p{L}\p{N}]/u.exec(name)?.[0] ?? ''}"`

const siteLetterOf = ({ site, host }: CardContent): string => letterOf(site.replace(/^the /i, '') + host)

/**
 * Hides the placeholder colour once the image has loaded, because a transparent image could be invisible against it.
 */
const coverMarkup = (url: string | undefined): string => imageMarkup(url, ' class="descry-ground"')

/** A checkbox removes the overlay, so it works without JavaScript. */
export const veilMarkup = ({ isSensitive, revealLabel }: CardContent): string =>
  isSensitive ? `<label class="descry-veil"><input type="checkbox">${revealLabel}</label>` : ''

function mediaMarkup(content: CardContent, isLarge: boolean): string {
  const { image, imageColor, isOpaque, isWide, isPdf, isSensitive, glyph, overlay, duration } = content
  if (!image && !glyph && !overlay && !isLarge) return ''
  // A `data:` image appears at once, so it needs no placeholder.
  const hasPlaceholder = imageColor && !image?.startsWith('data:')
  const modifiers = image
    ? [isWide && 'wide', isPdf && 'sheet', isSensitive && 'veiled', hasPlaceholder && 'awaited'].filter(Boolean)
    : []
  return part(
    ['media', ...modifiers].join(' descry-'),
    (hasPlaceholder && !isOpaque ? coverMarkup(image) : '') +
      // An image whose shape differs from the frame is shown uncropped, on a backdrop of its own corner's colour.
      (isLarge && !isWide && !isPdf ? imageMarkup(image, ' class="descry-backdrop"') : '') +
      imageMarkup(image, overlay ? '' : siteLetterOf(content)) +
      (overlay ? part('play', glyphMarkup(overlay)) : image ? '' : glyphMarkup(glyph ?? 'link')) +
      part('duration', duration) +
      (image ? veilMarkup(content) : ''),
  )
}

export function siteMarkup(content: CardContent): string {
  const { site, host, icon, iconColor } = content
  const letter = siteLetterOf(content)
  // A page can claim any site name, so the real host is always shown next to it.
  const source = part('name', isolateBidi(site.toLowerCase() === host ? '' : site)) + part('host', isolateBidi(host))
  const icons = (iconColor ? coverMarkup(icon) : '') + imageMarkup(icon, letter)
  return part('site', source && `<div class="descry-icon" aria-hidden="true"${letter}>${icons}</div>${source}`)
}

export function linkMarkup(title: string, href: string | undefined): string {
  const link = href ? ` href="${escapeMarkup(href)}" target="_blank" rel="noopener noreferrer nofollow"` : ''
  return `<a class="descry-title" dir="auto"${link}>${escapeMarkup(title)}</a>`
}

export const factsMarkup = ({ badge, facts }: CardContent): string =>
  part('facts', part('badge', isolateBidi(badge)) + part('fact', facts.map(isolateBidi).join(' · ')))

/**
 * Renders the inside of a card. It uses no `style` attribute, so that it works under a strict Content-Security-Policy.
 */
export function cardMarkup(content: CardContent, isLarge: boolean): string {
  const { href, title, description, lang } = content
  const text = part(
    'text',
    linkMarkup(title, href) +
      part('description', escapeMarkup(description), ` dir="auto" data-title="${escapeMarkup(title)}"`),
    lang && ` lang="${escapeMarkup(lang)}"`,
  )
  return mediaMarkup(content, isLarge) + part('body', siteMarkup(content) + text + factsMarkup(content))
}
