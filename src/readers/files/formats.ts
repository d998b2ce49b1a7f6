import type { Facts, FormatReader } from './facts.ts'
import { ZIPPED_DOCUMENT } from './identify/kinds.ts'

export interface Format {
  types: RegExp
  /** The most that is read of one file, in bytes. */
  budget: number
  /** What a warning names, of those that were not found. */
  usualFacts: (keyof Facts)[]
  load(): Promise<FormatReader>
}

const KB = 1024

const family =
  (budget: number, usualFacts: Format['usualFacts']) =>
  (types: RegExp, load: Format['load']): Format => ({ types, budget, usualFacts, load })

const ofImages = family(1024 * KB, ['width', 'title', 'description', 'authors', 'published'])
const ofSound = family(1024 * KB, ['duration', 'title', 'authors', 'published'])
const ofVideo = family(384 * KB, ['duration', 'width', 'title', 'authors', 'published'])
const ofDocuments = family(2048 * KB, ['title', 'authors', 'published', 'pages'])

/** Formats with a signature. Each reader is loaded on first use. */
const FORMATS: Format[] = [
  ofImages(
    /^image\/(?:jpeg|a?png|gif|webp|avif|hei[cf]|tiff|x-icon|bmp|jxl|jp2|vnd\.adobe\.photoshop)$/,
    async () => (await import('./image/index.ts')).readImage,
  ),
  ofSound(/^audio\/(?:mpeg|aac)$/, async () => (await import('./av/mp3.ts')).readMp3),
  ofSound(/^audio\/flac$/, async () => (await import('./av/flac.ts')).readFlac),
  ofSound(/^audio\/wav$/, async () => (await import('./av/wav.ts')).readWav),
  ofSound(/^audio\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  ofSound(/^audio\/mp4$/, async () => (await import('./av/mp4.ts')).readMp4),
  ofVideo(/^video\/ogg$/, async () => (await import('./av/ogg.ts')).readOgg),
  ofVideo(/^video\/(?:mp4|quicktime|3gpp2?)$/, async () => (await import('./av/mp4.ts')).readMp4),
  ofVideo(/^(?:video|audio)\/(?:webm|matroska)$/, async () => (await import('./av/matroska.ts')).readMatroska),
  ofDocuments(/^application\/pdf$/, async () => (await import('./pdf/index.ts')).readPdf),
  ofDocuments(ZIPPED_DOCUMENT, async () => (await import('./document/zipped.ts')).readZipped),
  ofDocuments(/^application\/zip$/, async () => (await import('./document/zipped.ts')).readZipped),
]

export const formatOf = (mime: string): Format | undefined => FORMATS.find(({ types }) => types.test(mime))
