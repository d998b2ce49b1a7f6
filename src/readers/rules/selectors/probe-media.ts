import type { Media } from '../../../model/media.ts'
import type { RuleType } from '../../../model/rules.ts'
import { Semaphore } from '../../../net/semaphore.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { inspectMedia } from '../../files/measure.ts'
import { optionalStep, type Run } from '../../run.ts'
import { limitWarning } from '../warnings.ts'
import type { EvaluationContext } from './evaluate.ts'

const MAX_PROBES = 30
const MAX_CONCURRENT = 6
/** Audio also comes in video containers, and a streaming playlist may hold either. */
const MATCHING_TYPES: Partial<Record<RuleType, RegExp>> = {
  video: /^video\/|mpegurl|dash\+xml/,
  audio: /^audio\/|^video\/(?:mp4|webm|ogg)|mpegurl|dash\+xml/,
}

/** Inspects each file once. A file that cannot be inspected is accepted, with only its URL. */
export function createMediaProbe(run: Run): EvaluationContext['probe'] {
  const inspected = new Map<string, Promise<{ media: Media | undefined } | undefined>>()
  const semaphore = new Semaphore()
  let isPastLimit = false

  return async (given, type) => {
    const { sideFetcher } = run
    const url = webUrl(given.url)
    if (!sideFetcher || !url || run.deadline.signal.aborted) return given
    if (!inspected.has(url.href)) {
      if (inspected.size >= MAX_PROBES) {
        if (!isPastLimit) run.warnings.push(limitWarning('Rules', `${MAX_PROBES} inspected files`))
        isPastLimit = true
        return given
      }
      const inspect = () =>
        semaphore.run(MAX_CONCURRENT, run.deadline, async () => ({ media: await inspectMedia(url, sideFetcher, run) }))
      inspected.set(url.href, optionalStep(run, 'probe', `${url.href} was not inspected`, inspect))
    }
    const result = await inspected.get(url.href)
    if (!result) return given
    return (MATCHING_TYPES[type] ?? /^image\//).test(result.media?.mime ?? '') ? result.media : undefined
  }
}
