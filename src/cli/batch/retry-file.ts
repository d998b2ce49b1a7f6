import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import type { OutputFormat } from './formats.ts'
import { LinkSet } from './link-set.ts'
import { readResults } from './results-file.ts'

// `--retry-failed` writes its new results to a separate file next to the output. They replace the old failures in one
// atomic rename. The output therefore never lists a link twice, and the next run can recover the work of a killed one.

export const retryFilePath = (output: string): string => `${output}.retried`

/**
 * Merges the retry file into the output. This is idempotent, in case a run is killed between the rename and the
 * removal.
 */
export function mergeRetryFile(output: string, format: OutputFormat): void {
  const retryFile = retryFilePath(output)
  if (!existsSync(retryFile)) return
  const retried = new LinkSet()
  for (const { result } of readResults(retryFile, format)) if (result) retried.add(result.url)

  const merged = `${retryFile}.merged`
  const file = openSync(merged, 'w')
  try {
    fchmodSync(file, statSync(output).mode)
    const replaced = new LinkSet()
    for (const { bytes, result } of readResults(output, format)) {
      if (result?.error && retried.has(result.url)) replaced.add(result.url)
      else writeFileSync(file, bytes)
    }
    for (const { bytes, result } of readResults(retryFile, format)) {
      if (result && replaced.has(result.url)) writeFileSync(file, bytes)
    }
    fsyncSync(file)
  } catch (error) {
    rmSync(merged)
    throw error
  } finally {
    closeSync(file)
  }
  renameSync(merged, output)
  rmSync(retryFile)
}
