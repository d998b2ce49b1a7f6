import { formatSize } from '../../src/text/amounts.ts'
import type { OpenApi } from '../reference/open-api.ts'
import { ApiError, BASE } from './api.ts'

/** A browser presents a dropped folder as a `File`, and only the drop itself says that it is a folder. */
const folders = new WeakSet<File>()
let maxBytes: number | undefined

export function filesIn(transfer: DataTransfer | null): File[] {
  return [...(transfer?.items ?? [])].flatMap((item) => {
    const file = item.getAsFile()
    if (file && item.webkitGetAsEntry()?.isDirectory) folders.add(file)
    return file ?? []
  })
}

/** Returns undefined if the service cannot be reached. The upload itself then reports that. */
async function uploadLimit(): Promise<number | undefined> {
  maxBytes ??= await fetch(`${BASE}openapi.json`)
    .then((reply) => reply.json() as Promise<OpenApi>)
    .then(({ paths }) => paths['/v1/extract']?.post?.requestBody?.['x-max-bytes'])
    .catch(() => undefined)
  return maxBytes
}

/**
 * Throws if a file cannot be uploaded. A browser reports an unreadable file, and often an upload that the service
 * refuses midway, as a network failure. These cases must therefore be found before the request.
 */
export async function checkUpload(file: File): Promise<void> {
  const name = `“${file.name}”`
  if (folders.has(file)) throw new ApiError('folder', `${name} is a folder. Drop the files that are in it.`)
  const limit = await uploadLimit()
  if (limit && file.size > limit) {
    const isClose = formatSize(file.size) === formatSize(limit)
    const [size, most] = [file.size, limit].map((bytes) =>
      isClose ? `${bytes.toLocaleString('en')} bytes` : formatSize(bytes),
    )
    throw new ApiError('too_large', `${name} is ${size}, and this service takes files of up to ${most}.`)
  }
  const bytes = await file.arrayBuffer().catch(() => undefined)
  if (!bytes)
    throw new ApiError('unreadable', `${name} may be a folder, or may have been moved or changed. Open it again.`)
  if (bytes.byteLength === 0) throw new ApiError('unreadable', `${name} is empty.`)
}
