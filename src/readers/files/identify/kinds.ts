import type { Kind } from '../../../model/media.ts'

export const ZIPPED_DOCUMENT =
  /^application\/(?:epub\+zip|vnd\.(?:openxmlformats-officedocument|oasis\.opendocument)\.|vnd\.ms-\w+\..*macroenabled)/
const OTHER_DOCUMENT =
  /^(?:text\/(?:plain|markdown)|application\/(?:pdf|rtf|msword|vnd\.ms-(?:excel|powerpoint)|x-mobipocket-ebook|(?:rss|atom)\+xml))$/

/** Whether a type is an Office, OpenDocument, RTF or EPUB document. */
export const isOfficeDocument = (mime: string): boolean =>
  ZIPPED_DOCUMENT.test(mime) || /^application\/(?:rtf|msword|vnd\.ms-(?:excel|powerpoint))$/.test(mime)

/** Whether a type is such a document, or one of the containers that may turn out to hold one. */
export const mayBeOfficeDocument = (mime: string): boolean =>
  isOfficeDocument(mime) || /^application\/(?:zip|x-cfb)$/.test(mime)

export function kindOf(mime: string): Kind {
  const [, medium] = /^(image|video|audio)\/(?!.*(?:mpegurl|scpls))/.exec(mime) ?? []
  return (medium as Kind | undefined) ?? (ZIPPED_DOCUMENT.test(mime) || OTHER_DOCUMENT.test(mime) ? 'document' : 'file')
}
