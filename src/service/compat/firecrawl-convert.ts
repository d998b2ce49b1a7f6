import { hash } from 'node:crypto'
import type { CacheLookup } from '../../cache/cache.ts'
import { groupOfLink } from '../../cache/previews.ts'
import { DescryError } from '../../model/errors.ts'
import { Deadline } from '../../net/deadline.ts'
import { callInThread, isOutOfMemory } from '../../readers/threads.ts'
import {
  type ConvertedFormats,
  convertFormats,
  type FirecrawlConversion,
} from '../../views/compat/firecrawl-formats.ts'
import type { Service } from '../service.ts'

/** Up to this many characters take less time to convert than a thread takes to start. */
const MAX_INLINE_LENGTH = 64 * 1024
/** The memory that the conversion takes for a page that consists of tables. */
const BYTES_PER_CHARACTER = 100
const SECOND = 1000

async function convert(
  { runtime }: Service,
  conversion: FirecrawlConversion,
  timeout: number,
): Promise<ConvertedFormats> {
  if (conversion.source.length <= MAX_INLINE_LENGTH) return convertFormats(conversion)
  const permit = runtime.workLimiter?.admit({ timeout })
  const deadline = new Deadline(timeout, permit?.signal)
  try {
    await permit?.reserve(conversion.source.length, deadline)
    return await callInThread(
      { runtime, deadline, permit },
      'firecrawl-thread.js',
      convertFormats,
      conversion,
      conversion.source.length * BYTES_PER_CHARACTER,
    )
  } catch (error) {
    if (!isOutOfMemory(error)) throw error
    throw new DescryError(
      'too_large',
      "The page takes too much memory to convert. Ask only for the main content's markdown.",
    )
  } finally {
    deadline.end()
    permit?.release()
  }
}

/** Converts a page through the cache, in the link's own group, so that removing the link removes the result too. */
export async function convertOnce(
  service: Service,
  link: string,
  conversion: FirecrawlConversion,
  timeLeft: number,
): Promise<ConvertedFormats> {
  const { source, ...how } = conversion
  const id = JSON.stringify(['firecrawl', link, how, hash('sha256', source, 'base64url')])
  // Callers share a conversion only if their timeouts allow it, so the time is rounded to whole seconds.
  const timeout = Math.max(SECOND, Math.floor(timeLeft / SECOND) * SECOND)
  const load: CacheLookup['load'] = async () => ({ body: JSON.stringify(await convert(service, conversion, timeout)) })
  const settings = { ...service.settingsFor(), timeout, staleTtl: false as const }
  const { body } = await service.cache.get({ key: { group: groupOfLink(link), id, isImage: false }, settings, load })
  return JSON.parse(body)
}
