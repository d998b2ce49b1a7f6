import { latin1 } from '../bytes/binary.ts'

export const UNKNOWN = 'application/octet-stream'

/** One name for each type that goes by several. */
const ALIASES = new Map(
  Object.entries({
    [UNKNOWN]:
      'binary/octet-stream application/binary application/unknown ' +
      'application/download application/force-download application/x-download',
    'image/jpeg': 'image/jpg image/pjpeg',
    'image/x-icon': 'image/vnd.microsoft.icon image/ico',
    'audio/mpeg': 'audio/mp3 audio/x-mp3',
    'audio/mp4': 'audio/x-m4a audio/m4a',
    'audio/flac': 'audio/x-flac',
    'audio/wav': 'audio/x-wav audio/wave audio/vnd.wave',
    'audio/ogg': 'audio/opus application/ogg',
    'video/mp4': 'video/x-m4v',
    'video/matroska': 'video/x-matroska',
    'audio/matroska': 'audio/x-matroska',
    'application/pdf': 'application/x-pdf',
    'application/zip': 'application/x-zip-compressed',
    'text/markdown': 'text/x-markdown',
  }).flatMap(([mime, others]) => others.split(' ').map((other) => [other, mime])),
)

/** Where the registry's first ending is not the usual one, or it has none. */
const ENDINGS = new Map([
  ['audio/mpeg', 'mp3'],
  ['audio/mp4', 'm4a'],
  ['audio/ogg', 'ogg'],
  ['audio/flac', 'flac'],
  ['audio/matroska', 'mka'],
  ['video/matroska', 'mkv'],
  ['video/quicktime', 'mov'],
  ['image/jpeg', 'jpg'],
  ['image/x-icon', 'ico'],
  ['text/xml', 'xml'],
])

export interface FileType {
  mime: string
  ext?: string
}

const registry = async (): Promise<typeof import('mime').default> => (await import('mime')).default

export const usualName = (mime: string): string => ALIASES.get(mime) ?? mime

export const endingOf = async (mime: string): Promise<string | undefined> =>
  ENDINGS.get(mime) ?? (await registry()).getExtension(mime) ?? undefined

/** What a file's name suggests. It only ever tells one kind of text from another, or that a file is damaged. */
export async function typeOfName(name: string | undefined): Promise<string | undefined> {
  const mime = name?.includes('.') ? (await registry()).getType(name) : undefined
  return mime ? usualName(mime) : undefined
}

export async function typeOfBytes(start: Uint8Array): Promise<FileType | undefined> {
  const { fileTypeFromBuffer } = await import('file-type/core')
  const found = await fileTypeFromBuffer(start).catch(() => undefined)
  const mime = found && usualName(found.mime.toLowerCase().replace(/;.*/, ''))
  const opening = latin1(start, 0, 1024)
  if (mime) return { mime, ext: found.ext.toLowerCase() }
  if (opening.startsWith('PK\x03\x04')) return { mime: 'application/zip', ext: 'zip' }
  // file-type wants a TIFF's directory too, which most programs write after the pixels.
  if (['II*\0', 'MM\0*'].includes(opening.slice(0, 4))) return { mime: 'image/tiff', ext: 'tif' }
  // PDF readers allow a little of anything before the signature.
  return /%PDF-\d/.test(opening) ? { mime: 'application/pdf', ext: 'pdf' } : undefined
}
