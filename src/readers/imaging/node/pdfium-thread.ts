// The entry point of the PDFium worker thread. PDFium runs as WebAssembly, with no network or file access.
import { parentPort, workerData } from 'node:worker_threads'
import type { WrappedPdfiumModule } from '@embedpdf/pdfium'
import { hasCode, messageOf } from '../../../model/errors.ts'
import { MAX_IMAGE_SIDE, type Pixels } from '../../../model/imaging.ts'
import { missingPeer } from '../../../model/package/peers.ts'
import type { PdfiumMessage, PdfiumWorkerData } from './pdf.ts'

declare const WebAssembly: { Memory: { prototype: { buffer: ArrayBuffer; grow(pages: number): number } } }

const MAX_MEMORY = 512 * 1024 * 1024
const WASM_PAGE = 64 * 1024
const WAITING = -1
const WHITE = 0xffffffff
const WITH_ANNOTATIONS = 0x01
const AS_RGBA = 0x10
const NEEDS_PASSWORD = 4

const { size, window, length }: PdfiumWorkerData = workerData
const post = (message: PdfiumMessage): void => parentPort?.postMessage(message)
let windowRange = { start: 0, end: 0 }
let isOutOfMemory = false

/** A worker's `resourceLimits` do not cover WebAssembly memory, so this patches `grow` in this thread only. */
function limitMemory(): void {
  const { grow } = WebAssembly.Memory.prototype
  WebAssembly.Memory.prototype.grow = function (pages) {
    isOutOfMemory = this.buffer.byteLength + pages * WASM_PAGE > MAX_MEMORY
    if (isOutOfMemory) throw new RangeError('Out of memory')
    return grow.call(this, pages)
  }
}

function bytesAt(start: number): Uint8Array {
  if (start < windowRange.start || start >= windowRange.end) {
    Atomics.store(length, 0, WAITING)
    post({ readFrom: start })
    Atomics.wait(length, 0, WAITING)
    windowRange = { start, end: start + Atomics.load(length, 0) }
  }
  return window.subarray(start - windowRange.start, windowRange.end - windowRange.start)
}

/** The heap is looked up on each use, because growing the memory replaces its buffer. */
const heapOf = ({ pdfium }: WrappedPdfiumModule): Uint8Array => (pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8

/** Creates an `FPDF_FILEACCESS` struct, through which PDFium reads only the parts that it needs. */
function createFileAccess(api: WrappedPdfiumModule): number {
  function getBlock(_: number, start: number, target: number, wanted: number): number {
    for (let done = 0; done < wanted; ) {
      const piece = bytesAt((start >>> 0) + done).subarray(0, wanted - done)
      if (piece.length === 0) return 0
      heapOf(api).set(piece, target + done)
      done += piece.length
    }
    return 1
  }
  const access = api.pdfium.wasmExports.malloc(12)
  new Uint32Array(heapOf(api).buffer, access, 3).set([size, api.pdfium.addFunction(getBlock, 'iiiii'), 0])
  return access
}

function renderFirstPage(api: WrappedPdfiumModule): Pixels {
  api.PDFiumExt_Init()
  const document = api.FPDF_LoadCustomDocument(createFileAccess(api), '')
  if (!document) throw new Error(api.FPDF_GetLastError() === NEEDS_PASSWORD ? 'it needs a password.' : 'it is damaged.')
  const page = api.FPDF_LoadPage(document, 0)
  if (!page) throw new Error('it has no page that can be read.')

  const sides = [api.FPDF_GetPageWidthF(page), api.FPDF_GetPageHeightF(page)]
  const [width = 1, height = 1] = sides.map((side) => Math.round((side * MAX_IMAGE_SIDE) / Math.max(...sides)) || 1)
  const bitmap = api.FPDFBitmap_Create(width, height, 1)
  api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE)
  api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS | AS_RGBA)
  if (isOutOfMemory) throw new RangeError('Out of memory')
  const start = api.FPDFBitmap_GetBuffer(bitmap)
  return { data: heapOf(api).slice(start, start + width * height * 4), width, height, channels: 4 }
}

try {
  const { init } = await import('@embedpdf/pdfium').catch(missingPeer('@embedpdf/pdfium', 'Drawing a PDF'))
  limitMemory()
  post({ page: renderFirstPage(await init({})) })
} catch (error) {
  const failure = isOutOfMemory ? `it takes more than ${MAX_MEMORY >> 20} MiB to draw.` : messageOf(error)
  post({ failure, isMissingDependency: hasCode(error, 'missing_dependency') })
}
