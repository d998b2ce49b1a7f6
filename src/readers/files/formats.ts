import { anyWord, pattern } from '../../text/patterns.ts'
import type { Facts, FormatReader } from './facts.ts'
import { ZIPPED_DOCUMENT } from './identify/kinds.ts'

export interface FileFormat {
  types: RegExp
  /** The most bytes to read from one file. */
  budget: number
  /** The facts that a warning lists if they were not found. */
  expectedFacts: (keyof Facts)[]
  load(): Promise<FormatReader>
}

const KB = 1024

const IMAGES = pattern()`^image/${anyWord(String.raw`jpeg a?png gif webp avif hei[cf](?:-sequence)? tiff x-icon bmp jxl
  jp[2xm] j2c icns ktx vnd\.adobe\.photoshop x-adobe-dng x-canon-cr2 x-nikon-nef x-sony-arw x-olympus-orf`)}$`

const formatGroup =
  (budget: number, expectedFacts: FileFormat['expectedFacts']) =>
  (types: RegExp, load: FileFormat['load']): FileFormat => ({ types, budget, expectedFacts, load })

const imageFormat = formatGroup(1024 * KB, ['width', 'title', 'description', 'authors', 'published'])
const audioFormat = formatGroup(1024 * KB, ['duration', 'title', 'authors', 'published'])
const videoFormat = formatGroup(384 * KB, ['duration', 'width', 'title', 'authors', 'published'])
const documentFormat = formatGroup(2048 * KB, ['title', 'authors', 'published', 'pages'])

/** The formats that have a signature. Each reader is loaded on first use. */
const FORMATS: FileFormat[] = [
  imageFormat(IMAGES, async () => (await import('./image/index.ts')).readImage),
  audioFormat(
    /^audio\/(?:mpeg|aac|flac|ape|wavpack|x-musepack)$/,
    async () => (await import('./av/id3-prefixed.ts')).readId3Prefixed,
  ),
  audioFormat(
    /^audio\/(?:aiff|x-dsf|x-dff)$/,
    async () => (await import('./av/music-metadata.ts')).readWithMusicMetadata,
  ),
  audioFormat(/^audio\/wav$/, async () => (await import('./av/wav.ts')).readWav),
  audioFormat(/^audio\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  audioFormat(/^audio\/mp4$/, async () => (await import('./av/mp4.ts')).readMp4),
  videoFormat(/^video\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  videoFormat(/^video\/(?:mp4|quicktime|3gpp2?)$/, async () => (await import('./av/mp4.ts')).readMp4),
  videoFormat(/^(?:video|audio)\/(?:webm|matroska)$/, async () => (await import('./av/matroska.ts')).readMatroska),
  videoFormat(/\/(?:vnd\.ms-asf|x-ms-(?:asf|wm[av]))$/, async () => (await import('./av/asf.ts')).readAsf),
  videoFormat(/^video\/vnd\.avi$/, async () => (await import('./av/avi.ts')).readAvi),
  videoFormat(/^video\/x-flv$/, async () => (await import('./av/flv.ts')).readFlv),
  documentFormat(/^application\/x-cfb$/, async () => (await import('./document/legacy-office.ts')).readLegacyOffice),
  documentFormat(/^application\/rtf$/, async () => (await import('./document/rtf.ts')).readRtf),
  documentFormat(/^application\/x-mobipocket-ebook$/, async () => (await import('./document/mobi.ts')).readMobi),
  documentFormat(/^application\/pdf$/, async () => (await import('./pdf/index.ts')).readPdf),
  documentFormat(ZIPPED_DOCUMENT, async () => (await import('./document/zip-documents.ts')).readZipDocument),
  documentFormat(/^application\/zip$/, async () => (await import('./document/zip-documents.ts')).readZipDocument),
]

export const formatOf = (mime: string): FileFormat | undefined => FORMATS.find(({ types }) => types.test(mime))
