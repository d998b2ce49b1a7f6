import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { DescryError } from '../../../model/errors.ts'
import type { Pixels, RandomAccessFile } from '../../../model/imaging.ts'
import { builtFile } from '../../../model/package/built-files.ts'
import type { Deadline } from '../../../net/deadline.ts'

const PROGRAM = builtFile('pdfium-thread.js')
const WINDOW = 256 * 1024

/** PDFium cannot await, so its thread sleeps until `length` says how many bytes have been put in `window`. */
export interface PdfiumWorkerData {
  size: number
  window: Uint8Array
  length: Int32Array
}

export type PdfiumMessage = { wants: number } | { page: Pixels } | { fault: string; isMissing: boolean }

/** Draws the first page in a thread of its own, which ends with the work or the deadline and frees all it took. */
export async function renderFirstPage(pdf: RandomAccessFile, deadline: Deadline): Promise<Pixels> {
  if (PROGRAM.protocol !== 'file:' || !existsSync(PROGRAM))
    throw new DescryError(
      'missing_dependency',
      'Drawing a PDF needs files that a bundler left out. Mark descry external.',
    )
  const window = new Uint8Array(new SharedArrayBuffer(WINDOW))
  const length = new Int32Array(new SharedArrayBuffer(4))
  const workerData: PdfiumWorkerData = { size: pdf.size, window, length }

  async function lend(start: number): Promise<void> {
    const bytes = (await pdf.read(start)).subarray(0, WINDOW)
    window.set(bytes)
    Atomics.store(length, 0, bytes.length)
    Atomics.notify(length, 0)
  }

  // The process's own flags may be wrong for a thread, and what PDFium prints is not for the caller's output.
  const thread = new Worker(PROGRAM, { workerData, execArgv: [], stdout: true, stderr: true })
  const drawn = new Promise<Pixels>((resolve, reject) => {
    thread.on('error', reject).on('message', (report: PdfiumMessage) => {
      if ('wants' in report) lend(report.wants).catch(reject)
      else if ('page' in report) resolve(report.page)
      else reject(report.isMissing ? new DescryError('missing_dependency', report.fault) : new Error(report.fault))
    })
  })
  return deadline.race(drawn).finally(() => void thread.terminate())
}
