import type { PdfInfo } from '../info.ts'

/** What is asked of pdf.js. It crosses to a thread, so it is plain data. */
export interface PdfRequest {
  size: number
  /** The whole file, where that is in hand. Otherwise its parts are asked for. */
  bytes?: Uint8Array
  wantsMetadata: boolean
  wantsAllPages: boolean
}

/** A paragraph or a heading. */
export interface PdfBlock {
  text: string
  /** Of its letters, in points. Zero for text that is not level, such as a stamp in the margin. */
  size: number
  font: string
}

export interface PdfMetadata {
  info: PdfInfo
  xmp?: string
  lang?: string
  pages: number
}

export type PdfResult = { metadata: PdfMetadata } | { page: PdfBlock[] } | { failure: 'locked' | 'damaged' | 'memory' }

export type PdfMessage = PdfResult | { range: [start: number, end: number] }

export interface PdfClient {
  readRange(start: number, end: number): Promise<Uint8Array>
  /** Throws if no more is wanted. */
  report(report: PdfResult): void
}
