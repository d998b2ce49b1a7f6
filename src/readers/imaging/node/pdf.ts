import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { DescryError } from '../../../model/errors.ts'
import type { Pixels, RandomAccessFile } from '../../../model/imaging.ts'
import { builtFile } from '../../../model/package/built-files.ts'
import type { Deadline } from '../../../net/deadline.ts'

const WORKER_SCRIPT = builtFile('pdfium-thread.js')
const WINDOW_BYTES = 256 * 1024

/** PDFium reads synchronously, so its thread blocks until `length` gives the number of bytes in `window`. */
export interface PdfiumWorkerData {
  size: number
  window: Uint8Array
  length: Int32Array
}

export type PdfiumMessage = { readFrom: number } | { page: Pixels } | { failure: string; isMissingDependency: boolean }

/** Renders the first page in a new thread. The thread ends with the work or at the deadline, freeing its memory. */
export async function renderFirstPage(pdf: RandomAccessFile, deadline: Deadline): Promise<Pixels> {
  if (WORKER_SCRIPT.protocol !== 'file:' || !existsSync(WORKER_SCRIPT))
    throw new DescryError(
      'missing_dependency',
      'Drawing a PDF needs files that a bundler left out. Mark descry as external in the bundler.',
    )
  const window = new Uint8Array(new SharedArrayBuffer(WINDOW_BYTES))
  const length = new Int32Array(new SharedArrayBuffer(4))
  const workerData: PdfiumWorkerData = { size: pdf.size, window, length }

  async function fillWindow(start: number): Promise<void> {
    const bytes = (await pdf.read(start)).subarray(0, WINDOW_BYTES)
    window.set(bytes)
    Atomics.store(length, 0, bytes.length)
    Atomics.notify(length, 0)
  }

  // The process's flags may be invalid for a worker, and PDFium's output must not reach the caller's stdout or stderr.
  const thread = new Worker(WORKER_SCRIPT, { workerData, execArgv: [], stdout: true, stderr: true })
  const rendered = new Promise<Pixels>((resolve, reject) => {
    thread.on('error', reject).on('message', (message: PdfiumMessage) => {
      if ('readFrom' in message) fillWindow(message.readFrom).catch(reject)
      else if ('page' in message) resolve(message.page)
      else
        reject(
          message.isMissingDependency
            ? new DescryError('missing_dependency', message.failure)
            : new Error(message.failure),
        )
    })
  })
  return deadline.race(rendered).finally(() => void thread.terminate())
}
