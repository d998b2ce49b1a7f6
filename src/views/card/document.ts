import { escapeMarkup } from '../../text/escape.ts'
import { type CardOptions, toCard } from '../card.ts'
import type { AnyPreview } from './content.ts'
import { parseLocale } from './locale.ts'

/**
 * Renders a card as a complete HTML document. Like most pages, it declares no colour scheme. Browsers give an iframe an
 * opaque background if its scheme differs from the page's, which would show at the card's corners.
 */
export const cardDocument = (preview: AnyPreview, options: CardOptions): string => `<!doctype html>
<html lang="${parseLocale(options.locale ?? 'en')}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${escapeMarkup(preview.title)}</title>
</head>
<body style="margin:0">${toCard(preview, options)}</body>
</html>
`
