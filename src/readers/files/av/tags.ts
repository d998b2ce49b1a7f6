import { type IAudioMetadata, parseBuffer } from 'music-metadata'
import { readsAsUtf8 } from '../../../text/encodings/utf8.ts'
import { bytesOf, utf8 } from '../bytes/binary.ts'
import { wantsCover } from '../cover.ts'
import { fill, type Job } from '../facts.ts'

type Parsed = Pick<IAudioMetadata, 'common' | 'format'>

/** Comments that programs leave for themselves. */
const MACHINE_NOTE = /^[\s\da-f]{16,}$/i

/** Taggers put UTF-8 where ID3 prescribes Latin-1. */
function repaired(text: string | undefined): string | undefined {
  const bytes = text && !/[\u0100-\uffff]/.test(text) ? bytesOf(`${text} `) : undefined
  return bytes && readsAsUtf8(bytes) ? utf8(bytes) : text
}

/**
 * Reads the tags in an excerpt of a sound file, and gives what it says of the sound. The parser is never given the
 * file itself, of which it would read any amount.
 */
export async function readTags(job: Job, excerpt: Uint8Array, mime: string): Promise<IAudioMetadata['format']> {
  let found: Parsed | undefined
  try {
    found = await parseBuffer(excerpt, mime, { duration: true, observer: ({ metadata }) => (found = metadata) })
    return found.format
  } finally {
    if (found) keep(job, found)
  }
}

/** ID3 before 2.4 parts artists by slashes, and so makes two of AC/DC. */
function artistsIn({ common: { artists, albumartist }, format }: Parsed): (string | undefined)[] {
  const isOneName = format.tagTypes.some((type) => /^ID3v2\.[23]$/.test(type)) && !artists?.join('').includes(' ')
  return artists && isOneName ? [artists.join('/')] : (artists ?? [albumartist])
}

function keep(job: Job, parsed: Parsed): void {
  const tags = parsed.common
  const notes = [...(tags.description ?? []), ...(tags.comment ?? []).map(({ text = '' }) => text)]
  const cover = tags.picture?.find(({ type }) => type === 'Cover (front)') ?? tags.picture?.[0]
  fill(job.facts, {
    title: repaired(tags.title),
    authors: artistsIn(parsed).flatMap((name) => repaired(name) ?? []),
    description: repaired(notes.find((note) => note && !MACHINE_NOTE.test(note))),
    published: tags.date ?? tags.releasedate ?? tags.year?.toString(),
    picture: cover && wantsCover(job, cover.data.length) ? cover.data : undefined,
  })
}
