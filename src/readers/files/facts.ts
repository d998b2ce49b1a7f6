import type { MainContent } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { cleanText } from '../../text/clean.ts'
import { parseDate } from '../../text/dates/find.ts'
import type { Run } from '../run.ts'
import type { FileBytes } from './bytes/file-bytes.ts'

/** A file's metadata as it is written in the file. The fields clean it later. */
export interface Facts {
  /** It is set if the file's contents show a more exact type than its signature did. */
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
  /** The EXIF orientation, which applies to the file's pixels and to `embeddedImage`. */
  orientation?: number
  /** The URL of an image that a feed or a text file refers to. */
  imageUrl?: string
  iconUrl?: string
  content?: MainContent
}

/** The state of reading one file. A reader fills `facts` as it goes, so that a failure loses nothing already found. */
export interface FileJob {
  file: FileBytes
  facts: Facts
  mime: string
  /** The types that the `Content-Type` header and the file's name claim. */
  claimedTypes: string[]
  url: URL
  run: Run
  warnings: Diagnostic[]
  /** Whether only the dimensions and the duration are needed. */
  measureOnly: boolean
}

export type FormatReader = (job: FileJob) => Promise<void>

const isBlank = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isBlank) : typeof value === 'string' ? !/[^\s\0]/.test(value) : !value

export const parseTagDate = (text: string | undefined): string | undefined =>
  parseDate(cleanText(text?.slice(0, 200) ?? ''))

/** Fills in the facts that are still missing, so pass the most trusted source first. An invalid date is skipped. */
export function fillMissing(facts: Facts, ...sources: Facts[]): void {
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) {
    if (isBlank(value) || facts[name as keyof Facts] !== undefined) continue
    if (name !== 'published' || parseTagDate(value)) Object.assign(facts, { [name]: value })
  }
}

/** Splits a list of names at semicolons. It does not split at commas, which may be part of a name. */
export const splitNames = (text: string | undefined): string[] | undefined => text?.split(/[;\0]/, 100)

/** The most characters of main content to return, which is about a long book. */
export const MAX_CONTENT_LENGTH = 2 * 1024 * 1024

export const wantsContent = ({ run, measureOnly }: FileJob): boolean => !measureOnly && run.plan.includes.has('content')

export const listOf = (text: string | undefined): string[] | undefined => (text ? [text] : undefined)
