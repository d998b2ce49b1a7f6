import { getHeapStatistics } from 'node:v8'
import { availableMemory } from '../net/node/memory.ts'
import type { ServiceSettings } from './settings.ts'

const MB = 1024 * 1024
/** More would seldom help one process, whose event loop still has to scan and store every page. */
const MAX_DEFAULT_WORK_BYTES = 256 * MB

/** The share of `maxWorkBytes` that each kind of work may take. They seldom peak together, so the shares overlap. */
export interface WorkLimits {
  bodyBytes: number
  threadBytes: number
  uploadBytes: number
  replyBytes: number
}

export function workLimitsOf(
  { maxWorkBytes, processes }: Pick<ServiceSettings, 'maxWorkBytes' | 'processes'>,
  memory = availableMemory(),
  heapLimit = getHeapStatistics().heap_size_limit,
): WorkLimits {
  const bytes = maxWorkBytes ?? Math.min(MAX_DEFAULT_WORK_BYTES, memory / processes / 2, heapLimit / 2)
  return {
    bodyBytes: bytes / 8,
    threadBytes: (bytes * 3) / 4,
    uploadBytes: bytes / 8,
    replyBytes: bytes / 4,
  }
}
