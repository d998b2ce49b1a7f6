import { totalmem } from 'node:os'

/** Returns the memory of the machine in bytes, or the limit of the process's cgroup if that is lower. */
export const availableMemory = (): number =>
  Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY)
