import { type IAudioMetadata, type IOptions, parseBuffer } from 'music-metadata'
import { guardImports } from '../../../model/package/lazy-import.ts'
import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'
import { bytesOf, utf8 } from '../bytes/binary.ts'
import { type FileJob, fillMissing, parseTagDate } from '../facts.ts'

type ParsedAudio = Pick<IAudioMetadata, 'common' | 'format' | 'native'>
export type AudioFormat = IAudioMetadata['format']

/** Matches comments that programs write for their own use. */
const MACHINE_COMMENT = /^(?:[\s\da-f]{16,}|\d+)$/i
const SLASH_SEPARATED_VERSIONS = ['ID3v2.2', 'ID3v2.3']

/** Taggers put UTF-8 where ID3 prescribes Latin-1. */
function repairEncoding(text: string | undefined): string | undefined {
  const bytes = text && !/[\u0100-\uffff]/.test(text) ? bytesOf(`${text} `) : undefined
  return bytes && looksLikeUtf8(bytes) ? utf8(bytes) : text
}

/** Runs a music-metadata parser. The tags that it has found are stored even if it then fails. */
export async function parseAndStoreTags(
  job: FileJob,
  parse: (options: IOptions) => Promise<IAudioMetadata>,
  onFormat?: (format: AudioFormat) => void,
): Promise<AudioFormat> {
  let found: ParsedAudio | undefined
  try {
    // music-metadata imports each format's parser on first use.
    found = await guardImports(() =>
      parse({ duration: true, skipCovers: job.measureOnly, observer: ({ metadata }) => (found = metadata) }),
    )
    return found.format
  } finally {
    if (found) onFormat?.(found.format)
    if (found) storeTags(job, found)
  }
}

/** Reads the tags from an excerpt, for formats whose parser would read too much. Returns the audio format. */
export const readTags = (job: FileJob, excerpt: Uint8Array, mime: string): Promise<AudioFormat> =>
  parseAndStoreTags(job, (options) => parseBuffer(excerpt, mime, options))

const valuesOf = ({ native }: ParsedAudio, ids: RegExp, types = Object.keys(native)): string[] =>
  types.flatMap((type) => native[type] ?? []).flatMap(({ id, value }) => (ids.test(id) ? String(value) : []))

/** Before ID3v2.4, slashes separate artists, which splits "AC/DC". The split is kept only if each part has a space. */
function artistsIn(parsed: ParsedAudio): (string | undefined)[] {
  const { artists, albumartist } = parsed.common
  const parts = valuesOf(parsed, /^TPE?1$/, SLASH_SEPARATED_VERSIONS)
  const isOneName = artists?.every((name) => parts.includes(name)) && !artists.every((name) => name.includes(' '))
  return artists && isOneName ? [artists.join('/')] : (artists ?? [albumartist])
}

/** Before ID3v2.4, one frame holds the year and another holds the day and month. */
function datesIn(parsed: ParsedAudio): (string | undefined)[] {
  const { date, releasedate, year } = parsed.common
  const [, day, month] = /^(\d\d)(\d\d)$/.exec(valuesOf(parsed, /^TDAT?$/)[0] ?? '') ?? []
  const stated = [date, releasedate, year && day ? `${year}-${month}-${day}` : undefined, year?.toString()]
  return [...stated, ...valuesOf(parsed, /^(?:DATE|YEAR)$/i)]
}

function storeTags({ facts }: FileJob, parsed: ParsedAudio): void {
  const tags = parsed.common
  const comments = [...(tags.description ?? []), ...(tags.comment ?? []).map(({ text = '' }) => text)]
  const cover = tags.picture?.find(({ type }) => type === 'Cover (front)') ?? tags.picture?.[0]
  fillMissing(facts, {
    title: repairEncoding(tags.title),
    authors: artistsIn(parsed).flatMap((name) => repairEncoding(name) ?? []),
    description: repairEncoding(comments.find((comment) => comment && !MACHINE_COMMENT.test(comment))),
    embeddedImage: cover?.data,
  })
  // One tag often has only the year while another has the full date.
  const [first, ...others] = [facts.published, ...datesIn(parsed)].flatMap((date) => parseTagDate(date) ?? [])
  facts.published = others.find((date) => first?.length === 4 && date.startsWith(`${first}-`)) ?? first
}
