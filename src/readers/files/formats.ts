import { anyWord, pattern } from '../../text/patterns.ts'
import type { Facts, FormatReader } from './facts.ts'
import { ZIPPED_DOCUMENT } from './identify/kinds.ts'

export interface FileFormat {
  types: RegExp
  /** The most that is read of one file, in bytes. */
  budget: number
  /** What a warning names, of those that were not found. */
  expectedFacts: (keyof Facts)[]
  load(): Promise<FormatReader>
}

const KB = 1024

const IMAGES = pattern()`^image/${anyWord(String.raw`jpeg a?png gif webp avif hei[cf](?:-sequence)? tiff x-icon bmp jxl
  jp[2xm] j2c icns ktx vnd\.adobe\.photoshop x-adobe-dng x-canon-cr2 x-nikon-nef x-sony-arw x-olympus-orf`)}$`

const family =
  (budget: number, usualFacts: FileFormat['expectedFacts']) =>
  (types: RegExp, load: FileFormat['load']): FileFormat => ({ types, budget, expectedFacts: usualFacts, load })

const ofImages = family(1024 * KB, ['width', 'title', 'description', 'authors', 'published'])
const ofSound = family(1024 * KB, ['duration', 'title', 'authors', 'published'])
const ofVideo = family(384 * KB, ['duration', 'width', 'title', 'authors', 'published'])
const ofDocuments = family(2048 * KB, ['title', 'authors', 'published', 'pages'])

/** Formats with a signature. Each reader is loaded on first use. */
const FORMATS: FileFormat[] = [
  ofImages(IMAGES, async () => (await import('./image/index.ts')).readImage),
  ofSound(
    /^audio\/(?:mpeg|aac|flac|ape|wavpack|x-musepack)$/,
    async () => (await import('./av/id3-prefixed.ts')).readId3Prefixed,
  ),
  ofSound(/^audio\/(?:aiff|x-dsf|x-dff)$/, async () => (await import('./av/music-metadata.ts')).readWithMusicMetadata),
  ofSound(/^audio\/wav$/, async () => (await import('./av/wav.ts')).readWav),
  ofSound(/^audio\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  ofSound(/^audio\/mp4$/, async () => (await import('./av/mp4.ts')).readMp4),
  ofVideo(/^video\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  ofVideo(/^video\/(?:mp4|quicktime|3gpp2?)$/, async () => (await import('./av/mp4.ts')).readMp4),
  ofVideo(/^(?:video|audio)\/(?:webm|matroska)$/, async () => (await import('./av/matroska.ts')).readMatroska),
  ofVideo(/\/(?:vnd\.ms-asf|x-ms-(?:asf|wm[av]))$/, async () => (await import('./av/asf.ts')).readAsf),
  ofVideo(/^video\/vnd\.avi$/, async () => (await import('./av/avi.ts')).readAvi),
  ofVideo(/^video\/x-flv$/, async () => (await import('./av/flv.ts')).readFlv),
  ofDocuments(/^application\/x-cfb$/, async () => (await import('./document/legacy-office.ts')).readLegacyOffice),
  ofDocuments(/^application\/rtf$/, async () => (await import('./document/rtf.ts')).readRtf),
  ofDocuments(/^application\/x-mobipocket-ebook$/, async () => (await import('./document/mobi.ts')).readMobi),
  ofDocuments(/^application\/pdf$/, async () => (await import('./pdf/index.ts')).readPdf),
  ofDocuments(ZIPPED_DOCUMENT, async () => (await import('./document/zip-documents.ts')).readZipDocument),
  ofDocuments(/^application\/zip$/, async () => (await import('./document/zip-documents.ts')).readZipDocument),
]

export const formatOf = (mime: string): FileFormat | undefined => FORMATS.find(({ types }) => types.test(mime))
