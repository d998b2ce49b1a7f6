import type { Extras, Rank } from '../model/claim.ts'
import { FIELD_NAMES, type FieldName, type FieldValues, type Preview, type Sources } from '../model/preview.ts'
import type { Json } from '../model/raw.ts'
import type { Candidate } from '../readers/evidence.ts'
import { winnerOf } from '../readers/evidence.ts'
import { createRawPage } from '../readers/html/raw.ts'
import type { Reading } from '../readers/reading.ts'
import { bestCandidate, evidenceFor } from '../readers/reading.ts'
import { isDecided, type Run } from '../readers/run.ts'
import { comparisonKey, truncateText } from '../text/clean.ts'
import { publicHref } from '../text/links/parse.ts'
import { titleFromUrl } from '../text/titles/from-url.ts'

const WEAKEST_FIRST: readonly Rank[] = ['fallback', 'preferred', 'caller']
const MAX_LOSERS = 12
const MAX_LOSER_LENGTH = 750

/** Chooses one value for each field. The warnings are added last, because later steps may report more. */
export function decide(reading: Reading, run: Run): Preview {
  const { includes } = run.plan
  const values: Partial<Record<FieldName, unknown>> = {}
  const sources: Sources = {}
  const decided = values as Partial<FieldValues>
  for (const name of FIELD_NAMES) {
    values[name] = ['authors', 'keywords', 'feeds'].includes(name) ? [] : undefined
    if (!isDecided(run, name)) continue
    const candidates = run.fields.candidates(name, { ...evidenceFor(name, reading, run), decided })
    const all = includes.has('sources') ? [...candidates] : undefined
    const winner = winnerOf(all ?? candidates)
    values[name] = winner?.value ?? values[name]
    if (all?.length) sources[name] = explanation(all, winner)
  }

  const fields = values as FieldValues
  const mapped = mappedSiteName(reading, run)
  if (mapped && sources.siteName?.source) {
    const { source, lost } = sources.siteName
    sources.siteName = { source: 'siteNames', lost: [{ source, value: fields.siteName, reason: 'outranked' }, ...lost] }
  }
  return {
    url: publicHref(reading.url),
    requestedUrl: publicHref(run.fetcher?.link ?? run.link),
    ...fields,
    title: fields.title ?? titleFromUrl(reading.url),
    siteName: mapped ?? fields.siteName,
    mime: reading.mime,
    ext: reading.page || reading.wall ? 'html' : undefined,
    size: reading.size,
    charset: reading.charset,
    wall: reading.wall,
    ...extrasOf(reading),
    warnings: [],
    raw:
      includes.has('raw') && reading.wholePage && reading.response
        ? createRawPage(reading.wholePage, reading.response)
        : undefined,
    body: includes.has('body') ? reading.html : undefined,
    sources: includes.has('sources') ? sources : undefined,
  }
}

function explanation(all: Candidate<unknown>[], winner: Candidate<unknown> | undefined): Sources[FieldName] {
  const keyOf = ({ source, value }: Candidate<unknown>): string => JSON.stringify([source, value])
  const seen = new Set(winner && [keyOf(winner)])
  const lost = all.filter((candidate) => !seen.has(keyOf(candidate)) && seen.add(keyOf(candidate))).slice(0, MAX_LOSERS)
  const agrees = (value: unknown): boolean => JSON.stringify(value) === JSON.stringify(winner?.value)
  return {
    source: winner?.source,
    lost: lost.map(({ source, value, rejected }) => ({
      source,
      value: (typeof value === 'string' ? truncateText(value, MAX_LOSER_LENGTH) : value) as Json,
      reason: rejected ?? (agrees(value) ? 'agrees' : 'outranked'),
    })),
  }
}

function mappedSiteName(reading: Reading, run: Run): string | undefined {
  const mapping = Object.entries(run.settings.siteNames)
  if (mapping.length === 0 || reading.claims.some(({ rank, values }) => rank === 'caller' && values.siteName))
    return undefined
  const names = bestCandidate('authors', reading, run)?.value.map(comparisonKey) ?? []
  return mapping.find(([author]) => names.includes(comparisonKey(author)))?.[1]
}

function extrasOf({ claims }: Reading): Extras {
  const inOrder = WEAKEST_FIRST.flatMap((rank) => claims.filter((claim) => claim.rank === rank).reverse())
  return Object.fromEntries(
    inOrder.flatMap(({ extras = {} }) => Object.entries(extras).filter(([, value]) => value !== undefined)),
  )
}
