import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { MAX_IMAGE_SIDE, type Pixels, type RandomAccessFile, type VideoPlayer } from '../../../model/imaging.ts'
import { readRangeResponse } from '../../../net/browser/range-response.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { runSubprocess } from './subprocess.ts'

/** Only self-contained formats are allowed. Playlists such as HLS, DASH and concat could open other URLs (SSRF). */
const CONTAINERS = 'mov,matroska,avi,asf,ogg,flv,mpeg,mpegts,mpegvideo,mxf,dv,rm'
const INPUT_ARGS = [
  ...['-protocol_whitelist', 'http,tcp', '-format_whitelist', CONTAINERS],
  // Each response is short, so that little is fetched beyond what ffmpeg reads. These make it request the next part.
  ...['-reconnect', '1', '-reconnect_delay_max', '0'],
  ...['-max_pixels', String(8192 * 4608), '-threads', '1'],
]
/** The filter converts to square pixels and scales down to at most `MAX_IMAGE_SIDE`. */
const FIT = `min(1,${MAX_IMAGE_SIDE}/max(iw*sar,ih))`
const SCALE = `scale='max(1,round(iw*sar*${FIT}))':'max(1,round(ih*${FIT}))'`
/** The capital V in `0:V:0` selects a video stream that is not cover art. */
const OUTPUT_ARGS = [
  '-map',
  '0:V:0',
  '-frames:v',
  '1',
  '-vf',
  SCALE,
  '-pix_fmt',
  'rgb24',
  '-c:v',
  'ppm',
  '-f',
  'image2pipe',
]

function parsePpm(ppm: Buffer): Pixels | undefined {
  const [header = '', width, height] = /^P6\n(\d+) (\d+)\n255\n/.exec(ppm.toString('latin1', 0, 32)) ?? []
  const frame: Pixels = { data: ppm.subarray(header.length), width: Number(width), height: Number(height), channels: 3 }
  return frame.data.length === frame.width * frame.height * 3 ? frame : undefined
}

/** ffmpeg cannot seek in a pipe, so it reads the file from a loopback server at an unguessable path. */
export const createFfmpegPlayer =
  (program: string, file: RandomAccessFile, deadline: Deadline): VideoPlayer =>
  async (use) => {
    const path = `/${randomUUID()}`
    let failedReads = 0
    const server = createServer(async ({ url, headers }, response) => {
      if (url !== path) return void response.writeHead(404).end()
      try {
        const { status, headers: fields, body } = await readRangeResponse(file, headers.range)
        response.writeHead(status, { ...Object.fromEntries(fields), connection: 'close' }).end(body)
      } catch {
        failedReads++
        response.writeHead(403).end()
      }
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const fileUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`
    try {
      return await use(async (seconds, isExact) => {
        const seek = seconds > 0 ? ['-ss', seconds.toFixed(3), ...(isExact ? [] : ['-noaccurate_seek'])] : []
        const before = failedReads
        const args = ['-nostdin', '-loglevel', 'quiet', ...INPUT_ARGS, ...seek, '-i', fileUrl, ...OUTPUT_ARGS, 'pipe:1']
        const output = await runSubprocess(program, args, deadline)
        // ffmpeg conceals missing data instead of failing, so the frame is discarded if any read failed.
        return failedReads === before ? parsePpm(output) : undefined
      })
    } finally {
      server.close().closeAllConnections()
    }
  }
