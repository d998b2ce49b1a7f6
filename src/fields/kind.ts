import { KINDS, type Kind } from '../model/media.ts'
import type { Evidence } from '../readers/evidence.ts'
import { winnerOf } from '../readers/evidence.ts'
import { isInBoilerplate } from '../readers/html/layout/boilerplate.ts'
import { isHomePage } from '../readers/html/layout/site.ts'
import { ARTICLE_TYPE, jsonLdSubjects, matchesPageTitle, microdataSubjects } from '../readers/html/layout/subjects.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import type { Page } from '../readers/html/page.ts'
import { audio } from './audio.ts'
import { type Field, type FieldSource, readSources } from './field.ts'
import { findOnlyPlayer, type Medium, OBJECT_TYPE } from './shared/playable.ts'
import { final, onPage } from './shared/sources.ts'
import { findWrappedMedia } from './shared/wrapped.ts'
import { video } from './video.ts'

const FIELD_OF = { video, audio }
const MEDIA = ['video', 'audio'] as const
/** With more prose than this, a page is there to be read. */
const MAX_PROSE_BYTES = 600
const MIN_SENTENCE_BYTES = 60
/** A film's or an album's type is left out: its page is as often a review or a shop's. */
const KIND_BY_OG_TYPE: [RegExp, Kind][] = [
  [/^video(?:[.:]other)?$/, 'video'],
  [/^(?:music[.:]song|audio|song)$/, 'audio'],
  [/^(?:article|blog|product|book|profile)\b/, 'page'],
]
const PAGE_TYPE = /^(?:Product\w*|Book|Course|\w*Application|VideoGame|\w*Event|(?:Profile|Collection|FAQ)Page)$/i
const AUDIO_TYPE = /^(?:PodcastEpisode|RadioEpisode|MusicRecording)$/i

const typeOf = (page: Page): string => page.meta('og:type')[0]?.trim().toLowerCase() ?? ''

function declaredKind(page: Page): Kind | undefined {
  const stated = KIND_BY_OG_TYPE.find(([types]) => types.test(typeOf(page)))?.[1]
  // Podcasts call themselves videos, since feeds give only those a player.
  const hasSoundOnly = page.meta('og:audio').length > 0 && ![...page.metaKeys].some((key) => key.startsWith('og:video'))
  return stated === 'video' && hasSoundOnly ? 'audio' : stated
}

const subjectsOf = (page: Page): Thing[] => [...jsonLdSubjects(page), ...microdataSubjects(page)]

/** An article or a product that holds a video is still a page. */
function isMediaIncidental(page: Page): boolean {
  if (/^(?:video|music)\b/.test(typeOf(page))) return false
  return subjectsOf(page).some((thing) => thing.is(ARTICLE_TYPE) || thing.is(PAGE_TYPE))
}

function proseLength(page: Page): number {
  let sum = 0
  for (const { length, linkLength, region } of page.found.lines) {
    if (length - linkLength >= MIN_SENTENCE_BYTES && !isInBoilerplate(region, page)) sum += length
    if (sum > MAX_PROSE_BYTES) break
  }
  return sum
}

/** A player that only a frame can show counts too, though it gives no file. */
function* byTags(evidence: Evidence): Generator<Kind> {
  const { page } = evidence
  if (!page) return
  const hasFile = (medium: Medium): boolean => {
    const tags = FIELD_OF[medium].declared.filter(({ name }) => /^(?:og|twitter):/.test(name))
    return winnerOf(readSources(tags, FIELD_OF[medium], evidence)) !== undefined
  }
  const has = (...keys: string[]): boolean => keys.some((key) => page.meta(key).length > 0)
  const hasVideo = has('og:video', 'og:video:url', 'og:video:secure_url')
  const isPlayable = hasVideo || has('twitter:player', 'og:audio')
  if (typeOf(page).startsWith('music') && isPlayable) yield 'audio'
  yield* MEDIA.filter(hasFile)
  if (hasVideo || (typeOf(page).startsWith('video') && isPlayable)) yield 'video'
}

function* bySchema(page: Page): Generator<Kind> {
  // A site's home page goes by the site's name, and so does its showreel.
  if (isHomePage(page.url) && proseLength(page) > MAX_PROSE_BYTES) return
  const subjects = subjectsOf(page)
  if (subjects.some((thing) => thing.is(AUDIO_TYPE))) yield 'audio'
  const isAlone = subjects.length === 1 && proseLength(page) <= MAX_PROSE_BYTES
  for (const thing of subjects.filter((each) => isAlone || matchesPageTitle(each, page)))
    yield* MEDIA.filter((medium) => thing.is(OBJECT_TYPE[medium]))
}

function* byPlayer(page: Page): Generator<Kind> {
  const player = findOnlyPlayer(page)
  if (player?.sources.length && proseLength(page) <= MAX_PROSE_BYTES) yield player.tag
}

/** A platform or a provider that gives the file need not say what it is. */
const byClaims = ({ claims }: Evidence): Kind[] =>
  MEDIA.filter((medium) => claims.some(({ rank, values }) => rank !== 'caller' && values[medium]))

const unlessIncidental = ({ name, read }: FieldSource<Kind>): FieldSource<Kind> => ({
  name,
  read: (evidence) => (evidence.page && isMediaIncidental(evidence.page) ? [] : read(evidence)),
})

/** What the link mainly stands for. */
export const kind: Field<Kind> = {
  declared: [
    ...final(onPage('og:type', (page) => [declaredKind(page)])),
    unlessIncidental({ name: 'meta:player', read: byTags }),
  ],
  guessed: [
    ...[
      { name: 'media', read: byClaims },
      onPage('schema', bySchema),
      onPage('player', byPlayer),
      onPage('wrapped', (page) => [findWrappedMedia(page)?.kind]),
    ].map(unlessIncidental),
    { name: 'default', read: () => ['page'] },
  ],
  clean: (value) => (KINDS.includes(value) ? value : undefined),
}
