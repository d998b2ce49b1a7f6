import { DescryError } from '../../../model/errors.ts'
import type { Diagnostic } from '../../../model/warnings.ts'
import { latin1 } from '../bytes/binary.ts'
import { corruptError, ReadLimitError, TruncatedFileError } from '../bytes/errors.ts'
import { type FileJob, fillMissing, wantsContent } from '../facts.ts'
import { PdfDocument } from './document.ts'
import { createFirstPageUpdate } from './first-page.ts'
import { readPdfMetadata } from './metadata.ts'
import { PasswordRequiredError, readWithPdfjs, SMALL_PDF_BYTES } from './pdfjs/client.ts'
import { readStartXref, readXrefSection, rebuildXref } from './xref.ts'

const MAX_SCANNED_BYTES = 2 * 1024 * 1024
const PASSWORD_WARNING: Diagnostic = {
  code: 'encrypted',
  leaves: 'partial',
  message: 'The PDF needs a password, so its text, title, author and date cannot be read.',
}

/**
 * Our own parser reads a valid file's metadata with a few range requests, whereas pdf.js would fetch part of every
 * page. pdf.js is used only to decrypt, to repair cross-reference tables and to extract text.
 */
export async function readPdf(job: FileJob): Promise<void> {
  const { file, facts } = job
  // Offsets are relative to the `%PDF-` header, which is not always at the first byte.
  const headerOffset = latin1(file.head, 0, 2048).indexOf('%PDF-')
  if (headerOffset < 0) throw corruptError()
  if (job.measureOnly) return
  if (wantsContent(job)) file.raiseBudget(Number.POSITIVE_INFINITY)

  let lastSection: number | undefined
  let pdf: PdfDocument | undefined
  try {
    lastSection = await readStartXref(file)
    pdf = new PdfDocument(file, await readXrefSection(file, lastSection + headerOffset), headerOffset)
    await readPdfMetadata(job, pdf)
  } catch (error) {
    ignoreFileError(error)
    if (error instanceof ReadLimitError) return readFromStart(job, error)
    if (error instanceof TruncatedFileError && lastSection === undefined) return readTruncated(job, error)
    // pdf.js repairs a cross-reference table by searching the whole file.
    if (!pdf?.isEncrypted) file.raiseBudget(Number.POSITIVE_INFINITY)
    return readAllWithPdfjs(job).catch((failure: unknown) => readFromStart(job, failure))
  }
  if (wantsContent(job)) return readAllWithPdfjs(job)

  const size = file.size ?? 0
  if (facts.title && (facts.description || size > SMALL_PDF_BYTES)) return
  const revision =
    size > SMALL_PDF_BYTES
      ? await createFirstPageUpdate(pdf, size - headerOffset, lastSection).catch(ignoreFileError)
      : undefined
  // If the first page cannot be read, the file name serves as the title.
  await (pdf.isEncrypted
    ? readAllWithPdfjs(job, revision)
    : readWithPdfjs(job, { wantsMetadata: false, revision }).catch(ignoreFileError))
}

/** Rethrows network errors and timeouts, and ignores errors caused by the file's content. */
function ignoreFileError(error: unknown): undefined {
  if (error instanceof DescryError) throw error
}

async function readAllWithPdfjs(job: FileJob, revision?: Uint8Array): Promise<void> {
  try {
    await readWithPdfjs(job, { wantsMetadata: true, revision })
  } catch (error) {
    if (!(error instanceof PasswordRequiredError)) throw error
    job.warnings.push(PASSWORD_WARNING)
  }
}

/** Reads what it can from a truncated file, in which an earlier revision may still be complete. */
async function readTruncated(job: FileJob, error: TruncatedFileError): Promise<never> {
  await scanStart(job)
  if ((job.file.size ?? 0) <= SMALL_PDF_BYTES) await readAllWithPdfjs(job).catch(ignoreFileError)
  throw error
}

/**
 * The fallback when the cross-reference tables are unusable or beyond the read limits. It rethrows `failure`, unless
 * that is a read limit and the main facts were found anyway.
 */
async function readFromStart(job: FileJob, failure: unknown): Promise<void> {
  ignoreFileError(failure)
  await scanStart(job)
  const { pages, title, published } = job.facts
  const hasMainFacts = pages && title && published && !wantsContent(job)
  if (!(failure instanceof ReadLimitError && hasMainFacts)) throw failure
}

async function scanStart(job: FileJob): Promise<void> {
  const start = await job.file.readHead(MAX_SCANNED_BYTES)
  await readPdfMetadata(job, new PdfDocument(job.file, rebuildXref(start))).catch(() => {})
  // A linearized PDF states its page count at the start.
  fillMissing(job.facts, { pages: Number(/\/Linearized[^>]{0,200}?\/N (\d+)/.exec(latin1(start, 0, 2048))?.[1]) })
}
