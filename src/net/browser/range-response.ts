import type { RandomAccessFile } from '../../model/imaging.ts'
import type { BrowserResponse } from './interceptor.ts'

/** Responds to a range request with the bytes that one read returns. The player requests the rest if it needs them. */
export async function readRangeResponse(file: RandomAccessFile, range = 'bytes=0-'): Promise<BrowserResponse> {
  const [, from = 0, to = file.size] = /^bytes=(\d+)-(\d+)?/.exec(range) ?? []
  const start = Number(from)
  const body = (await file.read(start)).subarray(0, Number(to) + 1 - start)
  if (body.length === 0) return { status: 416, headers: [['content-range', `bytes */${file.size}`]], body }
  const headers: BrowserResponse['headers'] = [
    ['accept-ranges', 'bytes'],
    ['content-length', String(body.length)],
    ['content-range', `bytes ${start}-${start + body.length - 1}/${file.size}`],
  ]
  return { status: 206, headers, body }
}
