// The program of a worker thread. It takes one request at a time, and says `null` when that is done.
import { parentPort } from 'node:worker_threads'
import type { PdfMessage, PdfRequest } from './messages.ts'

const MB = 1024 * 1024
/** Of all the large arrays made for one page, or to open the file. */
const MAX_BYTES = 192 * MB

/** How much may still be allocated. */
let remainingBytes = MAX_BYTES
const post = (message: PdfMessage | null): void => parentPort?.postMessage(message)

// A thread's limit covers only its heap, and a small stream can inflate to gigabytes outside that. pdf.js inflates
// into these arrays, unless it finds the platform's own inflater.
Reflect.deleteProperty(globalThis, 'DecompressionStream')
globalThis.Uint8Array = new Proxy(Uint8Array, {
  construct(Bytes, values: [number]) {
    const [length] = values
    if (typeof length === 'number' && length >= MB / 16) remainingBytes -= length
    if (remainingBytes >= 0) return new Bytes(...values)
    // pdf.js would catch an error, and go on. This ends only the thread.
    post({ failure: 'memory' })
    process.exit()
  },
})
const { extractPdf } = await import('./extract.ts')

let onBytes = (_: Uint8Array): void => {}
parentPort?.on('message', async (message: PdfRequest | Uint8Array) => {
  if (message instanceof Uint8Array) return onBytes(message)
  // It makes room for the whole file, though only the parts that it reads take up memory.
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
