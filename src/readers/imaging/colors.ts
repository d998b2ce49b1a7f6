import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import type { ImageTools } from '../../model/imaging.ts'
import type { Media } from '../../model/media.ts'
import type { Preview } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import type { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { withRangeReader } from './range-reader.ts'

/** One slow picture must not use up the time of the whole preview. */
const TIMEOUT = 4000
const ACCEPT = 'image/webp,image/png,image/jpeg,image/*;q=0.8'

async function download(url: URL, { sideFetcher, fetcher, settings }: Run, deadline: Deadline): Promise<Uint8Array> {
  if (!sideFetcher) throw new Error(fetcher ? 'sideRequests is off.' : 'extract makes no request.')
  const reply = await sideFetcher.open(url, { headers: { accept: ACCEPT }, retries: 0, deadline })
  try {
    if (reply.status !== 200) throw statusError(reply)
    const read = (reply.size ?? 0) <= settings.maxBytes ? await readUpTo(reply.body, settings.maxBytes) : undefined
    if (!read?.complete) throw new Error(`it has more than ${settings.maxBytes} bytes. Raise maxBytes.`)
    return read.bytes
  } finally {
    reply.body.cancel()
  }
}

async function bytesAt(url: string, reading: Reading, run: Run, deadline: Deadline): Promise<Uint8Array> {
  if (url.startsWith('data:')) return Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (one) => one.charCodeAt(0))
  const isTheLink = !reading.page && reading.mime.startsWith('image/') && url === publicHref(reading.url)
  if (!isTheLink) return download(new URL(url), run, deadline)
  return withRangeReader(reading, run.settings.maxBytes, deadline, (file) => deadline.race(file.readAll()))
}

async function toolsFor({ runtime }: Run): Promise<ImageTools> {
  const tools = await runtime.imageTools?.()
  if (!tools) throw new DescryError('missing_dependency', 'Finding colours needs Node.js. Leave "colors" out here.')
  await tools.requireSharp('Finding colours')
  return tools
}

/** Adds `colors` to the image and the icon. One that cannot be fetched or decoded is left as it is, with a warning. */
export async function addColors(preview: Preview, reading: Reading, run: Run): Promise<Preview> {
  const tools = await toolsFor(run)
  const found = new Map<string, Promise<string[]>>()

  function colorsAt(url: string): Promise<string[]> {
    const find = async (deadline: Deadline) => tools.findColors(await bytesAt(url, reading, run, deadline), deadline)
    const colors = found.get(url) ?? run.deadline.within(TIMEOUT, find)
    found.set(url, colors)
    return colors
  }

  async function withColors(name: 'image' | 'icon'): Promise<{ media?: Media; warning?: Diagnostic }> {
    const media = preview[name]
    if (!media || media.colors) return { media }
    // A photo that is too large, or that sharp cannot decode, may hold a small copy of itself.
    const thumbnail = name === 'image' && media.url === preview.url ? preview.thumbnail : undefined
    try {
      const colors = await colorsAt(media.url).catch((error) =>
        thumbnail ? colorsAt(thumbnail.url) : Promise.reject(error),
      )
      return { media: colors.length > 0 ? { ...media, colors } : media }
    } catch (error) {
      run.settings.signal?.throwIfAborted()
      const reason = hasCode(error, 'timeout') ? 'the time ran out.' : messageOf(error).split('\n')[0]
      return {
        media,
        warning: { code: 'colors', message: `The ${name} has no colours: ${reason}`, leaves: 'degraded', cause: error },
      }
    }
  }

  const [image, icon] = await Promise.all([withColors('image'), withColors('icon')])
  run.warnings.push(...[image, icon].flatMap(({ warning }) => warning ?? []))
  return { ...preview, image: image.media, icon: icon.media }
}
