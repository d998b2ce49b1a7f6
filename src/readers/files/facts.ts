import type { MainContent, Warning } from '../../model/preview.ts'
import { cleanText } from '../../text/clean.ts'
import { parseDate } from '../../text/dates/find.ts'
import type { Run } from '../run.ts'
import type { FileBytes } from './bytes/file-bytes.ts'

/** What a file says of itself, as it was written: the fields clean it. */
export interface Facts {
  /** Set where the inside of a file tells more than its first bytes did. */
  mime?: string
  charset?: string
  title?: string
  description?: string
  authors?: string[]
  published?: string
  modified?: string
  keywords?: string[]
  lang?: string
  width?: number
  height?: number
  duration?: number
  pages?: number
  /** An embedded thumbnail or cover. */
  embeddedImage?: Uint8Array
  /** From EXIF: how the stored pixels, and those of `picture`, are turned for display. */
  orientation?: number
  /** Addresses that a feed or a text names. */
  imageUrl?: string
  iconUrl?: string
  content?: MainContent
}

/** One file being read. A reader fills `facts` as it goes, so that all found before a failure is kept. */
export interface FileJob {
  file: FileBytes
  facts: Facts
  mime: string
  /** The types that the header and the name give. */
  claimedTypes: string[]
  url: URL
  run: Run
  warnings: Warning[]
  /** Only the dimensions and the duration are wanted. */
  measureOnly: boolean
}

export type FormatReader = (job: FileJob) => Promise<void>

const isBlank = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isBlank) : typeof value === 'string' ? !/[^\s\0]/.test(value) : !value

export const parseTagDate = (text: string | undefined): string | undefined =>
  parseDate(cleanText(text?.slice(0, 200) ?? ''))

/** Adds what is not known yet, so the most trusted source goes first. A date that is none gives way to the next. */
export function fillMissing(facts: Facts, ...sources: Facts[]): void {
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) {
    if (isBlank(value) || facts[name as keyof Facts] !== undefined) continue
    if (name !== 'published' || parseTagDate(value)) Object.assign(facts, { [name]: value })
  }
}

/** Several names in one value are parted by semicolons. A comma may be within a name. */
export const splitNames = (text: string | undefined): string[] | undefined => text?.split(/[;\0]/, 100)

/** In characters: a long book. */
export const MAX_CONTENT_LENGTH = 2 * 1024 * 1024

export const wantsContent = ({ run, measureOnly }: FileJob): boolean =>
  !measureOnly && run.settings.include.includes('content')

export const listOf = (text: string | undefined): string[] | undefined => (text ? [text] : undefined)
