import { joinBytes } from '../../../../model/bytes.ts'
import { DescryError } from '../../../../model/errors.ts'
import type { Diagnostic } from '../../../../model/warnings.ts'
import type { Deadline } from '../../../../net/deadline.ts'
import { isOutOfMemory, runInThread } from '../../../threads.ts'
import { corruptError, ReadLimitError, ResourceLimitError } from '../../bytes/errors.ts'
import { parseXmp } from '../../containers/xmp.ts'
import { type FileJob, fillMissing, MAX_CONTENT_LENGTH, wantsContent } from '../../facts.ts'
import { parseInfo, withoutPlaceholders } from '../info.ts'
import { contentOfPages } from './content.ts'
import type { PdfBlock, PdfClient, PdfMessage, PdfMetadata, PdfRequest } from './messages.ts'

/** Up to this size a file is fetched whole, which costs less than many ranges. */
export const SMALL_PDF_BYTES = 256 * 1024

/** pdf.js takes about this much memory to read the text of a long file, besides the file itself. */
const ALL_PAGES_BYTES = 40 * 1024 * 1024

/** Many documents have a few blank pages, so fewer pages without text than this share get no warning. */
const MIN_SCANNED_SHARE = 0.5

export class PasswordRequiredError extends Error {}

interface PdfjsOptions {
  /** Whether pdf.js should also read the metadata. */
  wantsMetadata: boolean
  /** An incremental update that pdf.js sees after the file's own bytes. */
  revision?: Uint8Array
}

/** Reads the first page with pdf.js, or all pages if the content was requested. */
export async function readWithPdfjs(
  job: FileJob,
  { wantsMetadata, revision = new Uint8Array() }: PdfjsOptions,
): Promise<void> {
  const { file, facts } = job
  const size = file.size ?? 0
  const wantsAllPages = wantsContent(job)
  const readsWholeFile = size <= SMALL_PDF_BYTES || (wantsAllPages && size <= file.remainingBytes)
  // pdf.js takes ownership of the buffers that it is given, so it gets copies.
  const bytes = readsWholeFile ? new Uint8Array(await file.readUpTo(0, size)) : undefined
  const pages: PdfBlock[][] = []
  let length = 0
  let unreadablePages = 0
  let failure: Error | undefined
  const client: PdfClient = {
    async readRange(start, end) {
      const added = revision.subarray(Math.max(0, start - size), Math.max(0, end - size))
      return new Uint8Array(joinBytes([await file.readUpTo(start, end - start), added]))
    },
    report(report) {
      if ('metadata' in report) storeMetadata(job, report.metadata)
      else if ('opening' in report) {
        const { title, description } = report.opening
        // Requesting the content must not change the description, so this repeats the condition in `readPdf`.
        fillMissing(facts, { description: !facts.title || size <= SMALL_PDF_BYTES ? description : undefined, title })
      } else if ('page' in report) {
        if (length > MAX_CONTENT_LENGTH)
          throw new ResourceLimitError(`Only the first ${pages.length} pages of the text were read.`)
        pages.push(report.page)
        if (report.isUnreadable) unreadablePages++
        length += report.page.reduce((sum, { text }) => sum + text.length, 0)
      } else if (report.failure === 'memory') throw outOfMemoryError()
      // Throwing here would terminate a worker thread that can be reused.
      else failure = report.failure === 'locked' ? new PasswordRequiredError() : corruptError()
    },
  }
  try {
    await runExtraction(job, { size: size + revision.length, bytes, wantsMetadata, wantsAllPages }, client)
    if (failure) throw failure
  } catch (error) {
    // If the metadata was read, the first page is optional, so reaching a limit is not an error.
    if (!(error instanceof ReadLimitError && facts.published && !wantsAllPages)) throw error
  } finally {
    if (wantsAllPages) facts.content = contentOfPages(pages)
  }
  if (wantsAllPages) job.warnings.push(...missingTextWarnings(pages, unreadablePages, facts.content !== undefined))
}

function missingTextWarnings(pages: PdfBlock[][], unreadablePages: number, hasText: boolean): Diagnostic[] {
  if (unreadablePages > 0) {
    const message = `The PDF is damaged: ${unreadablePages} of its ${pages.length} pages could not be read.`
    return [{ code: 'damaged', leaves: 'partial', message }]
  }
  const blank = pages.filter((blocks) => blocks.length === 0).length
  if (hasText && blank < pages.length * MIN_SCANNED_SHARE) return []
  const message = hasText
    ? `${blank} of the PDF's ${pages.length} pages have no text layer. If they are scans, run the file through OCR.`
    : 'The PDF has no text layer, so it is probably a scan. Run it through OCR to read its text.'
  return [{ code: 'no_text', leaves: 'complete', message }]
}

const outOfMemoryError = (): ResourceLimitError => new ResourceLimitError('The PDF takes too much memory to read.')

function storeMetadata({ facts }: FileJob, { info, xmp, lang, pages }: PdfMetadata): void {
  fillMissing(facts, parseInfo(info), { lang, pages }, xmp ? withoutPlaceholders(parseXmp(xmp)) : {})
}

async function runExtraction({ run }: FileJob, request: PdfRequest, client: PdfClient): Promise<void> {
  const onMessage = (message: PdfMessage): unknown =>
    'range' in message ? client.readRange(...message.range) : client.report(message)
  const bytes = request.wantsAllPages ? ALL_PAGES_BYTES + 2 * (request.bytes?.length ?? 0) : undefined
  const hasRun = await runInThread(run, { program: 'pdf-thread.js', job: request, onMessage, bytes }).catch(
    (error: unknown) => Promise.reject(isOutOfMemory(error) ? outOfMemoryError() : error),
  )
  if (!hasRun) await extractOnThisThread(request, client, run.deadline)
}

async function extractOnThisThread(request: PdfRequest, client: PdfClient, deadline: Deadline): Promise<void> {
  const { extractPdf } = await import('./extract.ts')
  deadline.signal.throwIfAborted()
  // pdf.js does not yield to timers between pages, so the deadline is checked after each one.
  const report: PdfClient['report'] = (each) => {
    client.report(each)
    if (deadline.remaining < 0) throw new DescryError('timeout', 'The time ran out.')
  }
  await extractPdf(request, { ...client, report }, deadline.signal)
}
