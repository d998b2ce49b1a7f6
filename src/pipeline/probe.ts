import type { Media } from '../model/media.ts'
import type { Preview } from '../model/preview.ts'
import type { Json } from '../model/raw.ts'
import type { Fetcher } from '../net/fetcher.ts'
import type { Candidate } from '../readers/evidence.ts'
import { inspectMedia } from '../readers/files/measure.ts'
import type { Reading } from '../readers/reading.ts'
import { evidenceFor } from '../readers/reading.ts'
import { optionalStep, type Run } from '../readers/run.ts'
import { isWebUrl, publicHref, webUrl } from '../text/links/parse.ts'

const PROBED = ['image', 'icon', 'video', 'audio'] as const
const MAX_TRIES = 5
/** An image with a side shorter than this is a spacer or a tracking pixel. */
const MIN_SIDE = { image: 32, icon: 8 }
/** An image that is smaller than this on both sides is used only if no larger one is found. */
const GOOD_SIDE = 100
/** HLS and DASH playlists are playable, although their types are neither video nor audio. */
const PLAYABLE = /^(?:video|audio)\/|mpegurl$|^application\/dash\+xml$/

type Name = (typeof PROBED)[number]
type Inspect = (url: URL) => Promise<Media | undefined>

interface ProbeResult {
  winner?: Candidate<Media>
  passedOver: Required<Pick<Candidate<Media>, 'source' | 'value' | 'rejected'>>[]
}

/** Inspects the chosen images and media. If one is dead or tiny, the next candidate takes its place. */
export async function probeMedia(preview: Preview, reading: Reading, run: Run): Promise<Preview> {
  const { sideFetcher, fetcher } = run
  if (!sideFetcher) {
    const reason = fetcher ? 'sideRequests is off' : 'extract makes no request'
    run.warnings.push({ code: 'probe', leaves: 'degraded', message: `Nothing was probed: ${reason}.` })
    return preview
  }

  const inspect = memoizedInspect(sideFetcher, run)
  const names = PROBED.filter((name) => needsProbing(preview[name], reading))
  const results = await Promise.all(
    names.map(async (name) => {
      // Each field collects its own warnings, so that their order does not depend on which server is quicker.
      const own: Run = { ...run, warnings: [] }
      return { name, warnings: own.warnings, ...(await choose(name, reading, own, inspect)) }
    }),
  )
  const result = { ...preview }
  for (const { name, warnings, ...outcome } of results) {
    result[name] = outcome.winner?.value
    run.warnings.push(...warnings)
    explain(result, name, outcome)
  }
  return result
}

/** A `data:` URL needs no request, and the linked file itself has already been read. */
const needsProbing = (media: Media | undefined, { url, page }: Reading): boolean =>
  media !== undefined && webUrl(media.url) !== undefined && (page !== undefined || media.url !== publicHref(url))

function memoizedInspect(fetcher: Fetcher, run: Run): Inspect {
  const results = new Map<string, Promise<Media | undefined>>()
  return (url) => {
    const result = results.get(url.href) ?? inspectMedia(url, fetcher, run)
    results.set(url.href, result)
    return result
  }
}

function* candidatesToProbe(name: Name, reading: Reading, run: Run): Generator<Candidate<Media>> {
  const seen = new Set<string>()
  for (const candidate of run.fields.candidates(name, evidenceFor(name, reading, run))) {
    if (candidate.rejected || seen.has(candidate.value.url)) continue
    yield candidate
    if (seen.add(candidate.value.url).size >= MAX_TRIES) break
  }
  const favicon = name === 'icon' && isWebUrl(reading.url) && new URL('/favicon.ico', reading.url.origin).href
  if (favicon && !seen.has(favicon)) yield { source: 'favicon.ico', value: { url: favicon } }
}

function whyUnusable(name: Name, found: Media | undefined): string | undefined {
  if (!found) return 'dead'
  const { mime = '', width = Infinity, height = Infinity } = found
  if (name === 'video' || name === 'audio') return PLAYABLE.test(mime) ? undefined : `not ${name}`
  if (!mime.startsWith('image/')) return 'not an image'
  return mime !== 'image/svg+xml' && Math.min(width, height) < MIN_SIDE[name] ? 'tiny' : undefined
}

/** Returns the reason, if any, to use this image only when nothing better is found. */
function whySecondBest(
  name: Name,
  { mime, width = Infinity, height = Infinity }: Media,
  { settings }: Run,
): string | undefined {
  if (name === 'icon') return settings.squareIcon && width !== height ? 'not square' : undefined
  return name === 'image' && mime !== 'image/svg+xml' && Math.max(width, height) < GOOD_SIDE ? 'small' : undefined
}

async function choose(name: Name, reading: Reading, run: Run, inspect: Inspect): Promise<ProbeResult> {
  const callers = reading.claims.filter(({ rank }) => rank === 'caller').map(({ source }) => source)
  const passedOver: ProbeResult['passedOver'] = []
  let fallback: Candidate<Media> | undefined
  for (const { source, value } of candidatesToProbe(name, reading, run)) {
    const url = webUrl(value.url)
    const reply =
      url && (await optionalStep(run, 'probe', `The ${name} was not inspected`, async () => [await inspect(url)]))
    // A slow or failing server does not prove that the file is dead, so the candidate is kept.
    if (!reply) return { winner: fallback ?? { source, value }, passedOver }
    const [found] = reply
    const measured = { ...value, ...JSON.parse(JSON.stringify(found ?? {})) }
    const fault = whyUnusable(name, found)
    const isCallers = callers.includes(source)
    if (fault && isCallers)
      run.warnings.push({ code: 'probe', leaves: 'degraded', message: `The ${name} that you gave is ${fault}.` })
    const rejected = fault ?? whySecondBest(name, measured, run)
    if (isCallers || !rejected) return { winner: { source, value: measured }, passedOver }
    if (!fault) fallback ??= { source, value: measured }
    passedOver.push({ source, value: measured, rejected })
  }
  const [first] = passedOver
  if (first && !fallback)
    run.warnings.push({
      code: 'probe',
      leaves: 'degraded',
      message: `The ${name} is left out: ${first.value.url} is ${first.rejected}.`,
    })
  return { winner: fallback, passedOver }
}

function explain({ sources }: Preview, name: Name, { winner, passedOver }: ProbeResult): void {
  const losers = passedOver.filter(({ value }) => value !== winner?.value)
  if (!sources || losers.length === 0) return
  const tried = [winner, ...losers].map((candidate) => `${candidate?.source} ${candidate?.value.url}`)
  const untried = sources[name]?.lost.filter(
    ({ source, value }) => !tried.includes(`${source} ${(value as { url?: string }).url}`),
  )
  const failed = losers.map(({ source, value, rejected }) => ({
    source,
    value: { ...value } as Json,
    reason: rejected,
  }))
  sources[name] = { source: winner?.source, lost: [...failed, ...(untried ?? [])] }
}
