import type { LentFile } from '../../model/pictures.ts'
import type { Answer } from './switchboard.ts'

/** Answers a player's request for a range with what is at hand from its start. The player asks again for more. */
export async function partFor(file: LentFile, range = 'bytes=0-'): Promise<Answer> {
  const [, from = 0, to = file.size] = /^bytes=(\d+)-(\d+)?/.exec(range) ?? []
  const start = Number(from)
  const body = (await file.read(start)).subarray(0, Number(to) + 1 - start)
  if (body.length === 0) return { status: 416, headers: [['content-range', `bytes */${file.size}`]], body }
  const headers: Answer['headers'] = [
    ['accept-ranges', 'bytes'],
    ['content-length', String(body.length)],
    ['content-range', `bytes ${start}-${start + body.length - 1}/${file.size}`],
  ]
  return { status: 206, headers, body }
}
