import type { Diagnostic } from '../../../model/warnings.ts'
import { runInThread } from '../../threads.ts'
import { DamagedFileError, ReadLimitError, ResourceLimitError } from '../bytes/errors.ts'
import type { FileJob, FormatReader } from '../facts.ts'
import { isOfficeDocument } from '../identify/kinds.ts'
import { MAX_CONVERTER_BYTES, type OfficeFailure, type OfficeResult, type OfficeTask } from './task.ts'
import { unpackedSizes } from './unpacked-size.ts'

/** A spreadsheet, which is the worst case, takes about this much memory for each byte of its compressed file. */
const MEMORY_PER_BYTE = 100
/** Repetitive text compresses far better, so the unpacked size is counted too. */
const MEMORY_PER_UNPACKED_BYTE = 10
const MIN_MEMORY = 20 * 1024 * 1024

const FAILURES: Record<OfficeFailure, Diagnostic> = {
  encrypted: {
    code: 'encrypted',
    leaves: 'partial',
    message: 'The document is encrypted with a password or with DRM, so its text cannot be read.',
  },
  damaged: { code: 'damaged', leaves: 'partial', message: 'The document is corrupt, so its text cannot be read.' },
  unsupported: {
    code: 'no_text',
    leaves: 'complete',
    message: 'Descry cannot read the text of this kind of document. Save it as .docx, .xlsx, .pptx or PDF.',
  },
  outsize: {
    code: 'limit',
    leaves: 'partial',
    message: 'The document is too large or too deeply nested to read once it is unpacked. Split it into smaller files.',
  },
  scanned: {
    code: 'no_text',
    leaves: 'complete',
    message: 'The document has pictures but no text, so it may be a scan. Run it through OCR to read its text.',
  },
  empty: { code: 'no_text', leaves: 'complete', message: 'The document has no text.' },
}

const NO_THREADS: Diagnostic = {
  code: 'missing_dependency',
  leaves: 'degraded',
  message:
    'Reading the text of this document needs worker threads. Run Descry on Node, and leave it out of the bundle.',
}

/** These formats cannot be read in part, so a file beyond `maxBytes` is refused without downloading it. */
async function readWholeFile({ file }: FileJob): Promise<Uint8Array> {
  await file.readWholeIfAllowed()
  if (file.size === undefined || file.size > file.budget) throw file.streamError ?? new ReadLimitError()
  return file.readExactly(0, file.size)
}

async function readContent(job: FileJob, warnings: Diagnostic[]): Promise<void> {
  const { run, url, facts } = job
  if (!isOfficeDocument(facts.mime ?? job.mime) || job.warnings.some(({ code }) => code === 'encrypted')) return
  // A view would be sent with all of the buffer behind it, so the thread gets a copy.
  const task: OfficeTask = { bytes: new Uint8Array(await readWholeFile(job)), url: url.href, options: run.plan.content }
  const onMessage = ({ output }: { output: OfficeResult }): void => {
    if ('failure' in output) {
      // Throwing ends the thread, whose converter may be left in a broken state.
      if (output.failure === 'outsize') throw new ResourceLimitError(FAILURES.outsize.message)
      warnings.push(FAILURES[output.failure])
      return
    }
    facts.content = output.content
    const message = `The document is too long, so only ${output.content.words} words were read, from the start of the text or of each sheet.`
    if (output.isCut) warnings.push({ code: 'limit', leaves: 'partial', message })
  }
  const unpacked = [...unpackedSizes(task.bytes).values()].reduce((sum, size) => sum + size, 0)
  const expected = Math.max(task.bytes.length * MEMORY_PER_BYTE, unpacked * MEMORY_PER_UNPACKED_BYTE)
  const bytes = MIN_MEMORY + Math.min(expected, MAX_CONVERTER_BYTES)
  if (!(await runInThread(run, { program: 'office-thread.js', job: task, onMessage, bytes }))) warnings.push(NO_THREADS)
}

/** Reads the metadata of an Office, OpenDocument, RTF or EPUB file, and then its text in a worker thread. */
export async function readWithContent(job: FileJob, readMetadata: FormatReader): Promise<void> {
  job.file.raiseBudget(Number.POSITIVE_INFINITY)
  // The text needs the whole file, and reading that first saves the range requests for the metadata.
  if ([job.mime, ...job.claimedTypes].some(isOfficeDocument)) await job.file.readWholeIfAllowed()
  try {
    await readMetadata(job)
  } catch (error) {
    // The text may have survived the damage. If it has not, the damage is the only cause to report.
    if (error instanceof DamagedFileError) await readContent(job, [])
    throw error
  }
  await readContent(job, job.warnings)
}
