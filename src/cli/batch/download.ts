import { readUpTo } from '../../model/bytes.ts'
import { parseContentType } from '../../model/content-type.ts'
import { DescryError } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'
import { Fetcher } from '../../net/fetcher.ts'
import type { Runtime } from '../../net/runtime.ts'

interface DownloadOptions {
  /** The link that the user named. Only its origin is sent credentials. */
  link: URL
  headers: Record<string, string>
  maxBytes: number
  /** What the user can do about a larger file. */
  remedy: string
}

export type Download = (url: URL, options: DownloadOptions) => Promise<{ bytes: Uint8Array; url: URL; mime?: string }>

/** Creates a function that fetches a whole file, under the same SSRF guard, policy and per-host limits as a preview. */
export function createDownload(runtime: Runtime, settings: Settings): Download {
  return async (url, { link, headers, maxBytes, remedy }) => {
    const [transport, shared] = await Promise.all([runtime.transportFor(settings), runtime.sharedState()])
    const deadline = new Deadline(settings.timeout)
    const fetcher = new Fetcher(link, settings, transport, deadline, shared)
    try {
      const reply = await fetcher.open(url, { headers })
      if (reply.status !== 200) {
        reply.body.cancel()
        throw statusError(reply)
      }
      const { bytes, complete } = await readUpTo(reply.body, maxBytes)
      if (!complete) throw new DescryError('too_large', `The file has more than ${maxBytes} bytes. ${remedy}`)
      return { bytes, url: reply.url, mime: parseContentType(reply.headers.get('content-type')).mime }
    } finally {
      fetcher.end()
      deadline.end()
    }
  }
}
