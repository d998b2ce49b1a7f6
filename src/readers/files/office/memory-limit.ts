import { joinBytes } from '../../../model/bytes.ts'

const HEADER_BYTES = 8
const MEMORY_SECTION = 5
const PAGE_BYTES = 64 * 1024

/**
 * Returns a WebAssembly module whose memory cannot grow beyond `maxBytes`. A worker's `resourceLimits` cover only its
 * JavaScript heap, so a small file could otherwise make the module take 4 GB. The limit can be stated only in the
 * module's own memory section: https://webassembly.github.io/spec/core/binary/modules.html#memory-section
 */
export function withMemoryLimit(module: Uint8Array, maxBytes: number): Uint8Array {
  for (let at = HEADER_BYTES; at < module.length; ) {
    const start = at
    const id = module[at++]
    let length = 0
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = module[at++] ?? 0
      length |= (byte & 0x7f) << shift
    }
    const [count, hasMaximum, ...minimum] = id === MEMORY_SECTION ? module.subarray(at, at + length) : []
    at += length
    if (count !== 1 || hasMaximum) continue
    const pages = Math.floor(maxBytes / PAGE_BYTES)
    const section = [count, 1, ...minimum, (pages & 0x7f) | 0x80, ((pages >> 7) & 0x7f) | 0x80, pages >> 14]
    return joinBytes([
      module.subarray(0, start),
      Uint8Array.of(MEMORY_SECTION, section.length, ...section),
      module.subarray(at),
    ])
  }
  throw new TypeError('The WebAssembly module has no memory whose limit can be set.')
}
