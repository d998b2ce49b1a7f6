import { DescryError } from '../../../model/errors.ts'
import { latin1 } from '../bytes/binary.ts'
import { corruptError, ReadLimitError, TruncatedFileError } from '../bytes/errors.ts'
import { type FileJob, fillMissing, wantsContent } from '../facts.ts'
import { PdfDocument } from './document.ts'
import { createFirstPageUpdate } from './first-page.ts'
import { readPdfMetadata } from './metadata.ts'
import { PasswordRequiredError, readWithPdfjs, SMALL_PDF_BYTES } from './pdfjs/client.ts'
import { readStartXref, readXrefSection, rebuildXref } from './xref.ts'

const MAX_SEARCHED = 2 * 1024 * 1024
const LOCKED = { code: 'encrypted', message: 'The PDF needs a password, so its title, author and date cannot be read.' }

/**
 * Our own parser reads a sound file's description from a few ranges, where pdf.js would fetch a part of every page.
 * pdf.js does the rest: it decrypts, mends tables, and reads the text.
 */
export async function readPdf(job: FileJob): Promise<void> {
  const { file, facts } = job
  // Offsets count from the signature, which is not always the first byte.
  const shift = latin1(file.head, 0, 2048).indexOf('%PDF-')
  if (shift < 0) throw corruptError()
  if (job.measureOnly) return
  if (wantsContent(job)) file.raiseBudget(Number.POSITIVE_INFINITY)

  let lastSection: number | undefined
  let pdf: PdfDocument | undefined
  try {
    lastSection = await readStartXref(file)
    pdf = new PdfDocument(file, await readXrefSection(file, lastSection + shift), shift)
    await readPdfMetadata(job, pdf)
  } catch (error) {
    unlessOfFile(error)
    if (error instanceof ReadLimitError) return readFromStart(job, error)
    if (error instanceof TruncatedFileError && lastSection === undefined) return readCutOff(job, error)
    // A table is mended by searching the whole file.
    if (!pdf?.isEncrypted) file.raiseBudget(Number.POSITIVE_INFINITY)
    return readAll(job).catch((failure: unknown) => readFromStart(job, failure))
  }
  if (wantsContent(job)) return readAll(job)

  const size = file.size ?? 0
  if (facts.title && (facts.description || size > SMALL_PDF_BYTES)) return
  const revision =
    size > SMALL_PDF_BYTES ? await createFirstPageUpdate(pdf, size - shift, lastSection).catch(unlessOfFile) : undefined
  // The file's name stands in for a heading that cannot be had.
  await (pdf.isEncrypted ? readAll(job, revision) : readWithPdfjs(job, { about: false, revision }).catch(unlessOfFile))
}

/** Lets only a failure of the network, or the deadline, through. */
function unlessOfFile(error: unknown): undefined {
  if (error instanceof DescryError) throw error
}

async function readAll(job: FileJob, revision?: Uint8Array): Promise<void> {
  try {
    await readWithPdfjs(job, { about: true, revision })
  } catch (error) {
    if (!(error instanceof PasswordRequiredError)) throw error
    job.warnings.push(LOCKED)
  }
}

/** An earlier revision may still be whole. */
async function readCutOff(job: FileJob, cut: TruncatedFileError): Promise<never> {
  await searchStart(job)
  if ((job.file.size ?? 0) <= SMALL_PDF_BYTES) await readAll(job).catch(unlessOfFile)
  throw cut
}

/** For a file whose tables are of no use or out of reach. Throws `failure` unless all that matters is found. */
async function readFromStart(job: FileJob, failure: unknown): Promise<void> {
  unlessOfFile(failure)
  await searchStart(job)
  const { pages, title, published } = job.facts
  const isDescribed = pages && title && published && !wantsContent(job)
  if (!(failure instanceof ReadLimitError && isDescribed)) throw failure
}

async function searchStart(job: FileJob): Promise<void> {
  const start = await job.file.readHead(MAX_SEARCHED)
  await readPdfMetadata(job, new PdfDocument(job.file, rebuildXref(start))).catch(() => {})
  // A file that is laid out for the web states its number of pages first.
  fillMissing(job.facts, { pages: Number(/\/Linearized[^>]{0,200}?\/N (\d+)/.exec(latin1(start, 0, 2048))?.[1]) })
}
