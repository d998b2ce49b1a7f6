import type { MainContent } from '../../../model/preview.ts'
import type { WriterOptions } from '../../content/markdown/writer.ts'

/** The most memory that the converter may take. With more, one document could take a service past 512 MB. */
export const MAX_CONVERTER_BYTES = 256 * 1024 * 1024

/** A document to convert. It is sent to a worker thread, so it must be plain data. */
export interface OfficeTask {
  bytes: Uint8Array
  url: string
  options: WriterOptions
}

export type OfficeFailure = 'encrypted' | 'damaged' | 'unsupported' | 'outsize' | 'scanned' | 'empty'

export type OfficeResult = { content: MainContent; isCut: boolean } | { failure: OfficeFailure }
