import type { Info } from '../info.ts'

/** What is asked of pdf.js. It crosses to a thread, so it is plain data. */
export interface Request {
  size: number
  /** The whole file, where that is in hand. Otherwise its parts are asked for. */
  bytes?: Uint8Array
  wantsAbout: boolean
  wantsAllPages: boolean
}

/** A paragraph or a heading. */
export interface Block {
  text: string
  /** Of its letters, in points. Zero for text that is not level, such as a stamp in the margin. */
  size: number
  font: string
}

export interface About {
  info: Info
  xmp?: string
  lang?: string
  pages: number
}

export type Report = { about: About } | { page: Block[] } | { failure: 'locked' | 'damaged' | 'memory' }

export type Message = Report | { range: [start: number, end: number] }

export interface Asker {
  bytesAt(start: number, end: number): Promise<Uint8Array>
  /** Throws if no more is wanted. */
  report(report: Report): void
}
