import { latin1 } from '../bytes/binary.ts'

export const UNKNOWN_TYPE = 'application/octet-stream'

/** Maps each alias of a MIME type to its canonical name. */
const ALIASES = new Map(
  Object.entries({
    [UNKNOWN_TYPE]:
      'binary/octet-stream application/binary application/unknown ' +
      'application/download application/force-download application/x-download',
    'image/jpeg': 'image/jpg image/pjpeg',
    'image/x-icon': 'image/vnd.microsoft.icon image/ico',
    'audio/mpeg': 'audio/mp3 audio/x-mp3',
    'audio/mp4': 'audio/x-m4a audio/m4a',
    'audio/flac': 'audio/x-flac',
    'audio/wav': 'audio/x-wav audio/wave audio/vnd.wave',
    'audio/aiff': 'audio/x-aiff',
    'audio/aac': 'audio/x-aac audio/aacp',
    'video/vnd.avi': 'video/x-msvideo video/avi video/msvideo',
    'application/rtf': 'text/rtf',
    'audio/ogg': 'audio/opus application/ogg',
    'video/mp4': 'video/x-m4v',
    'video/matroska': 'video/x-matroska',
    'audio/matroska': 'audio/x-matroska',
    'application/pdf': 'application/x-pdf',
    'application/zip': 'application/x-zip-compressed',
    'text/markdown': 'text/x-markdown',
  }).flatMap(([mime, others]) => others.split(' ').map((other) => [other, mime])),
)

/** The usual extensions of types for which the `mime` package gives an unusual one or none. */
const EXTENSIONS = new Map([
  ['audio/mpeg', 'mp3'],
  ['audio/mp4', 'm4a'],
  ['audio/ogg', 'ogg'],
  ['audio/flac', 'flac'],
  ['audio/aac', 'aac'],
  ['audio/aiff', 'aif'],
  ['audio/ape', 'ape'],
  ['audio/x-musepack', 'mpc'],
  ['audio/matroska', 'mka'],
  ['video/vnd.avi', 'avi'],
  ['image/x-adobe-dng', 'dng'],
  ['application/vnd.ms-powerpoint', 'ppt'],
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

const loadMimeRegistry = async (): Promise<typeof import('mime').default> => (await import('mime')).default

export const canonicalType = (mime: string): string => ALIASES.get(mime) ?? mime

export const extensionOf = async (mime: string): Promise<string | undefined> =>
  EXTENSIONS.get(mime) ?? (await loadMimeRegistry()).getExtension(mime) ?? undefined

/**
 * Returns the type that a file name suggests. It is used only to tell apart formats with the same signature, and to
 * detect a damaged file.
 */
export async function typeOfName(name: string | undefined): Promise<string | undefined> {
  const mime = name?.includes('.') ? (await loadMimeRegistry()).getType(name) : undefined
  return mime ? canonicalType(mime) : undefined
}

/** Signatures that file-type does not know, or cannot recognise from the first bytes alone. */
const SIGNATURES: [RegExp, string, string][] = [
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the ZIP signature contains control characters
  [/^PK\x03\x04/, 'application/zip', 'zip'],
  // file-type needs a TIFF's directory, which most programs write after the pixels.
  [/^(?:II[*+]\0|MM\0[*+])/, 'image/tiff', 'tif'],
  [/^(?:RF64|BW64|RIFX).{4}WAVE/s, 'audio/wav', 'wav'],
  [/^FRM8.{8}DSD /s, 'audio/x-dff', 'dff'],
  [/^ID3/, 'audio/mpeg', 'mp3'],
  // PDF readers accept up to 1 KB of other data before the signature.
  [/^.{0,1024}%PDF-\d/s, 'application/pdf', 'pdf'],
]

/** Matches a Layer III frame header. Random data matches too, so it counts only if the file claims to be an MP3. */
const MP3_FRAME = /\xff[\xe2\xe3\xf2\xf3\xfa\xfb][^\xf0-\xff]/

export async function sniffType(start: Uint8Array, claimedTypes: string[] = []): Promise<FileType | undefined> {
  const { fileTypeFromBuffer } = await import('file-type/core')
  const found = await fileTypeFromBuffer(start).catch(() => undefined)
  if (found) return { mime: canonicalType(found.mime.toLowerCase().replace(/;.*/, '')), ext: found.ext.toLowerCase() }
  const head = latin1(start)
  const [, mime, ext] = SIGNATURES.find(([signature]) => signature.test(head)) ?? []
  if (mime) return { mime, ext }
  // A recorded stream may start in the middle of a frame.
  return claimedTypes.includes('audio/mpeg') && MP3_FRAME.test(head) ? { mime: 'audio/mpeg', ext: 'mp3' } : undefined
}
