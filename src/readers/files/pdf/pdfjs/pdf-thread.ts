// The entry point of the pdf.js worker thread. It handles one request at a time, and posts `null` after each.
import { parentPort } from 'node:worker_threads'
import type { PdfMessage, PdfRequest } from './messages.ts'

const MB = 1024 * 1024
/** The limit on all large arrays allocated while opening the file or reading one page. */
const MAX_BYTES = 192 * MB

let remainingBytes = MAX_BYTES
const post = (message: PdfMessage | null): void => parentPort?.postMessage(message)

// A worker's `resourceLimits` cover only its heap, but a small stream can inflate to gigabytes outside the heap. pdf.js
// inflates into Uint8Arrays when DecompressionStream is missing, so we remove that and count the allocations.
Reflect.deleteProperty(globalThis, 'DecompressionStream')
globalThis.Uint8Array = new Proxy(Uint8Array, {
  construct(Bytes, values: [number]) {
    const [length] = values
    if (typeof length === 'number' && length >= MB / 16) remainingBytes -= length
    if (remainingBytes >= 0) return new Bytes(...values)
    // pdf.js would catch an error and continue. In a worker, `process.exit` ends only the thread.
    post({ failure: 'memory' })
    process.exit()
  },
})
const { extractPdf } = await import('./extract.ts')

let onBytes = (_: Uint8Array): void => {}
parentPort?.on('message', async (message: PdfRequest | Uint8Array) => {
  if (message instanceof Uint8Array) return onBytes(message)
  // pdf.js allocates a buffer for the whole file, but only the parts that it reads use memory.
  remainingBytes = MAX_BYTES + message.size
  await extractPdf(message, {
    readRange: (start, end) =>
      new Promise((resolve) => {
        onBytes = resolve
        post({ range: [start, end] })
      }),
    report(report) {
      remainingBytes = MAX_BYTES
      post(report)
    },
  })
  post(null)
})
