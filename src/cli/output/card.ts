import type { Media } from '../../model/media.ts'
import type { Preview, Sources, Wall } from '../../model/preview.ts'
import { formatDuration, formatSize } from '../../text/amounts.ts'
import { truncateText } from '../../text/clean.ts'
import { formatFact } from '../../text/facts.ts'
import { replaceOptionsWithFlags } from './report.ts'
import { printable, type Terminal, wrap } from './terminal.ts'

const LABEL_WIDTH = 10

const WALLS: Record<Wall, string> = {
  bot: 'The site served a bot check in place of the page.',
  consent: 'The site served a consent form in place of the page.',
  login: 'The site asks for a login.',
  missing: 'The site says that this page does not exist.',
}

const joinPresent = (separator: string, ...parts: unknown[]): string => parts.filter(Boolean).join(separator)

function mediaText(media: Media | undefined): string | undefined {
  if (!media) return undefined
  const { url, width, height, duration } = media
  return joinPresent(
    '  ',
    url.startsWith('data:') ? '(embedded)' : url,
    width && height && `${width}×${height}`,
    duration && formatDuration(duration),
  )
}

function detailsOf(preview: Preview): [string, string | undefined][] {
  const { product, archive, kind, mime, size, pages } = preview
  return [
    [
      'file',
      mime.includes('html')
        ? undefined
        : joinPresent(' · ', kind, mime, size && formatSize(size), pages && `${pages} pages`),
    ],
    ['price', product && joinPresent(' ', product.price, product.currency, product.availability)],
    [
      'facts',
      preview.facts
        ?.slice(0, 5)
        .map((fact) => formatFact(fact))
        .join(' · '),
    ],
    ['image', joinPresent('  ', mediaText(preview.image), preview.image && preview.sensitive && '(sensitive)')],
    ['video', mediaText(preview.video)],
    ['audio', mediaText(preview.audio)],
    ['player', preview.embed?.src],
    ['app', preview.platform?.appUrl],
    ['archive', archive && joinPresent(' · ', archive.name, archive.capturedAt, archive.originalUrl)],
    ['icon', mediaText(preview.icon)],
    ['feed', preview.feeds[0]?.url],
    ['keywords', truncateText(preview.keywords.join(', '), 80)],
    ...Object.entries(preview.data ?? {})
      .filter(([name]) => name !== 'markdown')
      .map(([name, value]): [string, string] => [name, shortValue(value)]),
  ]
}

const shortValue = (value: unknown): string =>
  truncateText(typeof value === 'string' ? value : JSON.stringify(value), 120)

/** Formats a preview for the terminal. URLs are never wrapped, so that they stay clickable. */
export function terminalCard(preview: Preview, { width, paint }: Terminal): string {
  const prose = (text: string | undefined): string[] => (text ? wrap(text, width - 2) : [])
  const byline = joinPresent(' · ', truncateText(preview.authors.join(', '), 120), preview.published?.slice(0, 10))
  const notices = [
    preview.wall && WALLS[preview.wall],
    ...preview.warnings.map(({ message }) => replaceOptionsWithFlags(message)),
  ]
  const lines = [
    ...prose(preview.siteName).map((line) => paint('cyan', line)),
    ...prose(preview.title).map((line) => paint('bold', line)),
    ...prose(byline).map((line) => paint('dim', line)),
    ...prose(preview.description && truncateText(preview.description, 400)),
    '',
    paint('dim', 'url'.padEnd(LABEL_WIDTH)) + paint('blue', preview.url),
    ...detailsOf(preview).flatMap(([label, text]) =>
      text ? paint('dim', printable(`${label} `).padEnd(LABEL_WIDTH)) + printable(text) : [],
    ),
    ...notices.flatMap(prose).map((line) => paint('yellow', line)),
  ]
  const markdown =
    typeof preview.data?.markdown === 'string' ? ['', ...preview.data.markdown.split('\n').map(printable)] : []
  return [...lines.map((line) => `${paint('cyan', '┃')} ${line}`.trimEnd()), ...markdown].join('\n')
}

/** Formats `--explain`: the source of each field's value, and the candidates that were rejected. */
export function explanationText(preview: Preview, { paint }: Terminal): string {
  const fields = Object.entries(preview.sources ?? {}) as [keyof Sources, NonNullable<Sources[keyof Sources]>][]
  const row = (source: string, value: unknown): string => printable(`${source.padEnd(26)} ${shortValue(value)}`)
  return fields
    .flatMap(([name, { source, lost }]) => [
      paint('bold', name),
      ...(source ? [`  ${paint('green', '✓')} ${row(source, preview[name])}`] : []),
      ...lost.map((candidate) => paint('dim', `  · ${row(candidate.source, candidate.value)} (${candidate.reason})`)),
    ])
    .join('\n')
}
