import { anyOf, anyWord, pattern } from '../../../text/patterns.ts'
import { isMeaninglessTitle } from '../../../text/titles/generic.ts'
import { type Facts, listOf, splitNames } from '../facts.ts'

export const INFO_KEYS = ['Title', 'Author', 'Subject', 'Keywords', 'CreationDate', 'ModDate'] as const

/** The text values of a PDF's document information dictionary. */
export type PdfInfo = Partial<Record<(typeof INFO_KEYS)[number], string>>

const DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(?:(\d\d)(\d\d)(\d\d)?(?:(Z)|([+-]\d\d)'?(\d\d)?)?)?(?![\d-])/
/** Matches the placeholders that programs write when the author leaves a field empty. */
const PLACEHOLDER = /^\(?(?:untitled|unknown|unspecified|anonymous)\)?$/i
const SOURCE_EXTENSION = anyWord(`(?:doc|xls|ppt)[xm]? rtf txt od[tspg] wpd pages key pub vsdx? pdf e?ps dvi tex
  indd qx[dp] p65 pmd fm cdr ai psd dwg x?html? md jpe?g png tiff?`)
const PRINTED_BY_OFFICE = /^Microsoft (?:Office )?(?:Word|PowerPoint|Excel|Visio) - /
const DEFAULT_TITLE = /^(?:PowerPoint[ -]Pr\S+|Pr\S+ (?:d\w )?PowerPoint|(?:Slide|Layout|Document|Untitled)[ -]?\d+)$/
const PATH = /^(?:[a-z]:\\|\\\\|file:\/)/
const PLACEHOLDER_TITLE = pattern(
  'i',
)`${anyOf(PLACEHOLDER, PRINTED_BY_OFFICE, DEFAULT_TITLE, PATH, String.raw`\S\.${SOURCE_EXTENSION}$`)}`

function parsePdfDate(text: string | undefined): string | undefined {
  const [, year, month, day, hour, minute, second, utc, hours, minutes = '00'] = DATE.exec(text ?? '') ?? []
  if (!year) return text
  const time = hour
    ? `T${[hour, minute, second].filter(Boolean).join(':')}${utc ?? (hours ? `${hours}:${minutes}` : '')}`
    : ''
  return [year, month, day].filter(Boolean).join('-') + time
}

/** Removes values that a program generated, such as a title that is the name of the printed file. */
export function withoutPlaceholders({ title, description, authors, ...rest }: Facts): Facts {
  const start = title?.slice(0, 1000).replaceAll('\0', '').trim() ?? ''
  return {
    ...rest,
    title: PLACEHOLDER_TITLE.test(start) || isMeaninglessTitle(start) ? undefined : title,
    description: PLACEHOLDER.test(description ?? '') ? undefined : description,
    authors: authors?.filter((name) => !PLACEHOLDER.test(name)),
  }
}

export const parseInfo = (info: PdfInfo): Facts =>
  withoutPlaceholders({
    title: info.Title,
    authors: splitNames(info.Author),
    description: info.Subject,
    keywords: listOf(info.Keywords),
    published: parsePdfDate(info.CreationDate),
    modified: parsePdfDate(info.ModDate),
  })
