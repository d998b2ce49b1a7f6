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
/** With a side below this, a picture is a spacer or a counter. */
const LEAST_SIDE = { image: 32, icon: 8 }
/** An image that is smaller than this both ways is taken only if no larger one is found. */
const GOOD_SIDE = 100
/** A playlist of segments is neither video nor audio by its type. */
const PLAYABLE = /^(?:video|audio)\/|mpegurl$|^application\/dash\+xml$/

type Name = (typeof PROBED)[number]
type Inspect = (url: URL) => Promise<Media | undefined>

interface ProbeResult {
  winner?: Candidate<Media>
  passedOver: Required<Pick<Candidate<Media>, 'source' | 'value' | 'rejected'>>[]
}

/** Inspects the chosen images and media. One that is dead or tiny gives way to the next candidate. */
export async function probeMedia(preview: Preview, reading: Reading, run: Run): Promise<Preview> {
  const { sideFetcher, fetcher, settings } = run
  if (!settings.include.includes('probe')) return preview
  if (!sideFetcher) {
    const reason = fetcher ? 'sideRequests is off' : 'extract makes no request'
    run.warnings.push({ code: 'probe', message: `Nothing was probed: ${reason}.` })
    return preview
  }

  const inspect = onceEach(sideFetcher, run)
  const names = PROBED.filter((name) => needsProbing(preview[name], reading))
  const results = await Promise.all(
    names.map(async (name) => {
      // Its own warnings, so that their order does not depend on which server is quicker.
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

/** An embedded picture is what it says, and the linked file itself has been read already. */
const needsProbing = (media: Media | undefined, { url, page }: Reading): boolean =>
  media !== undefined && webUrl(media.url) !== undefined && (page !== undefined || media.url !== publicHref(url))

function onceEach(fetcher: Fetcher, run: Run): Inspect {
  const results = new Map<string, Promise<Media | undefined>>()
  return (url) => {
    const result = results.get(url.href) ?? inspectMedia(url, fetcher, run)
    results.set(url.href, result)
    return result
  }
}

function* contenders(name: Name, reading: Reading, run: Run): Generator<Candidate<Media>> {
  const seen = new Set<string>()
  for (const candidate of run.fields.candidates(name, evidenceFor(reading, run))) {
    if (candidate.rejected || seen.has(candidate.value.url)) continue
    yield candidate
    if (seen.add(candidate.value.url).size >= MAX_TRIES) break
  }
  const favicon = name === 'icon' && isWebUrl(reading.url) && new URL('/favicon.ico', reading.url.origin).href
  if (favicon && !seen.has(favicon)) yield { source: 'favicon.ico', value: { url: favicon } }
}

function faultOf(name: Name, found: Media | undefined): string | undefined {
  if (!found) return 'dead'
  const { mime = '', width = Infinity, height = Infinity } = found
  if (name === 'video' || name === 'audio') return PLAYABLE.test(mime) ? undefined : `not ${name}`
  if (!mime.startsWith('image/')) return 'not an image'
  return mime !== 'image/svg+xml' && Math.min(width, height) < LEAST_SIDE[name] ? 'tiny' : undefined
}

/** Good enough only if nothing better is found. */
function flawOf(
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
  for (const { source, value } of contenders(name, reading, run)) {
    const url = webUrl(value.url)
    const reply =
      url && (await optionalStep(run, 'probe', `The ${name} was not inspected`, async () => [await inspect(url)]))
    // A slow server is not a dead one.
    if (!reply) return { winner: fallback ?? { source, value }, passedOver }
    const [found] = reply
    const measured = { ...value, ...JSON.parse(JSON.stringify(found ?? {})) }
    const fault = faultOf(name, found)
    const isCallers = callers.includes(source)
    if (fault && isCallers) run.warnings.push({ code: 'probe', message: `The ${name} that you gave is ${fault}.` })
    const rejected = fault ?? flawOf(name, measured, run)
    if (isCallers || !rejected) return { winner: { source, value: measured }, passedOver }
    if (!fault) fallback ??= { source, value: measured }
    passedOver.push({ source, value: measured, rejected })
  }
  const [first] = passedOver
  if (first && !fallback)
    run.warnings.push({ code: 'probe', message: `The ${name} is left out: ${first.value.url} is ${first.rejected}.` })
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
