import { createReadStream, promises as fs, openAsBlob, type Stats } from 'node:fs'
import { homedir } from 'node:os'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { streamSource } from '../../model/bytes.ts'
import { DescryError, messageOf } from '../../model/errors.ts'
import { type ByteSource, onlyContentType, type Resource } from '../../model/resource.ts'

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EACCES: 'permission is denied. Check who may read it',
}

function fileError(path: string, cause: unknown): DescryError {
  const reason = REASONS[String((cause as NodeJS.ErrnoException).code)] ?? messageOf(cause)
  return new DescryError('invalid_url', `Cannot read ${path}: ${reason}.`, { cause })
}

export function localFileUrl(pathOrUrl: string): URL {
  try {
    const path = /^file:/i.test(pathOrUrl) ? fileURLToPath(pathOrUrl) : pathOrUrl.replace(/^~(?=\/)/, homedir())
    return pathToFileURL(path)
  } catch (error) {
    throw fileError(pathOrUrl, error)
  }
}

function openBytes(path: string, range?: { start: number; end: number }): ByteSource {
  const stream = createReadStream(path, range).on('error', () => {})
  const { read } = streamSource(stream)
  return {
    read: () => read().catch((error: unknown) => Promise.reject(fileError(path, error))),
    cancel: () => void stream.destroy(),
  }
}

async function statsOf(path: string): Promise<Stats> {
  const stats = await fs.stat(path).catch((error: unknown) => Promise.reject(fileError(path, error)))
  if (stats.isDirectory()) throw fileError(path, 'it is a folder. Name a file in it')
  return stats
}

/** Returns a Blob that reads the file lazily. A pipe has no size, so it is read whole. */
export async function localBlob(url: URL): Promise<Blob> {
  const path = fileURLToPath(url)
  return (await statsOf(path)).isFile() ? openAsBlob(path) : new Blob([await fs.readFile(path)])
}

export async function openLocalFile(url: URL): Promise<Resource> {
  const path = fileURLToPath(url)
  const stats = await statsOf(path)
  const resource = { url, status: 200, headers: onlyContentType(undefined), body: openBytes(path), redirects: [] }
  if (!stats.isFile()) return resource
  return { ...resource, size: stats.size, openRange: async (start, end) => openBytes(path, { start, end: end - 1 }) }
}
