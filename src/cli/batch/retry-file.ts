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

// The results of second tries gather in a file beside the output, and take the failures' place in one rename. So at
// any moment the output has each link once, and what a killed run has finished is still there for the next.

export const retryFilePath = (output: string): string => `${output}.retried`

/** Doing it twice does no harm, as after a kill between its last two steps. */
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
