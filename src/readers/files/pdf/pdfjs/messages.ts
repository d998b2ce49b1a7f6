import type { PdfInfo } from '../info.ts'

/** A request to pdf.js. It is sent to a worker thread, so it must be plain data. */
export interface PdfRequest {
  size: number
  /** The whole file, if it has been downloaded. Otherwise pdf.js requests ranges. */
  bytes?: Uint8Array
  wantsMetadata: boolean
  wantsAllPages: boolean
}

/** A paragraph or a heading, unless `kind` says otherwise. */
export interface PdfBlock {
  kind?: 'table' | 'code'
  text: string
  /** The cells of a table. */
  rows?: string[][]
  /** The font size in points. It is zero for text that is not horizontal, such as a stamp in the margin. */
  size: number
  font: string
  left: number
  /** The first and the last baseline, as shares of the page's height. */
  top: number
  bottom: number
}

export interface PdfMetadata {
  info: PdfInfo
  xmp?: string
  lang?: string
  pages: number
}

export type PdfResult =
  | { metadata: PdfMetadata }
  | { opening: { title?: string; description?: string } }
  | { page: PdfBlock[]; isUnreadable: boolean }
  | { failure: 'locked' | 'damaged' | 'memory' }

export type PdfMessage = PdfResult | { range: [start: number, end: number] }

export interface PdfClient {
  readRange(start: number, end: number): Promise<Uint8Array>
  /** Throws to stop the extraction. */
  report(report: PdfResult): void
}
