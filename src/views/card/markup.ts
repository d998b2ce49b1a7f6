import { escapeMarkup } from '../../text/escape.ts'
import type { CardContent } from './content.ts'
import { glyphMarkup } from './glyphs.ts'

const part = (name: string, inside: string, attributes = ''): string =>
  inside && `<div class="descry-${name}"${attributes}>${inside}</div>`

/** Wraps text in `<bdi>`, so that it cannot change the direction of the text around it. */
const isolateBidi = (text: string): string => text && `<bdi>${escapeMarkup(text)}</bdi>`

/** The `alt` text is empty because the title already describes the link. */
const imageMarkup = (url: string | undefined, attributes: string): string =>
  url ? `<img src="${escapeMarkup(url)}" alt="" loading="lazy" referrerpolicy="no-referrer"${attributes}>` : ''

/**
 * Hides the placeholder colour once the image has loaded, because a transparent image could be invisible against it.
 */
const coverMarkup = (url: string | undefined): string => imageMarkup(url, ' class="descry-ground"')

/** A checkbox removes the overlay, so it works without JavaScript. */
const SENSITIVE_OVERLAY = '<label class="descry-veil"><input type="checkbox">Sensitive. Show</label>'

function mediaMarkup(
  { image, imageColor, isOpaque, isWide, isPdf, isSensitive, glyph, overlay, duration }: CardContent,
  letter: string,
  isLarge: boolean,
): string {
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
      imageMarkup(image, overlay ? '' : letter) +
      (overlay ? part('play', glyphMarkup(overlay)) : image ? '' : glyphMarkup(glyph ?? 'link')) +
      part('duration', duration) +
      (image && isSensitive ? SENSITIVE_OVERLAY : ''),
  )
}

/**
 * Renders the inside of a card. It uses no `style` attribute, so that it works under a strict Content-Security-Policy.
 */
export function cardMarkup(content: CardContent, isLarge: boolean): string {
  const { href, title, description, lang, site, host, icon, iconColor, badge, facts } = content
  // The style sheet shows this letter in place of an image that fails to load.
  const letter = ` data-letter="${/[\p{L}\p{N}]/u.exec(site.replace(/^the /i, '') + host)?.[0] ?? ''}"`
  const link = href ? ` href="${escapeMarkup(href)}" target="_blank" rel="noopener noreferrer nofollow"` : ''
  // A page can claim any site name, so the real host is always shown next to it.
  const source = part('name', isolateBidi(site.toLowerCase() === host ? '' : site)) + part('host', isolateBidi(host))
  const text = `<a class="descry-title" dir="auto"${link}>${escapeMarkup(title)}</a>`
  const icons = (iconColor ? coverMarkup(icon) : '') + imageMarkup(icon, letter)
  const body =
    part('site', source && `<div class="descry-icon" aria-hidden="true"${letter}>${icons}</div>${source}`) +
    part(
      'text',
      text + part('description', escapeMarkup(description), ` dir="auto" data-title="${escapeMarkup(title)}"`),
      lang && ` lang="${escapeMarkup(lang)}"`,
    ) +
    part('facts', part('badge', isolateBidi(badge)) + part('fact', facts.map(isolateBidi).join(' · ')))
  return mediaMarkup(content, letter, isLarge) + part('body', body)
}
