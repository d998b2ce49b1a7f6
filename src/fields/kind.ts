import { KINDS, type Kind } from '../model/media.ts'
import { type Evidence, winnerOf } from '../readers/evidence.ts'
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
/** A page with more prose than this is mainly text, even if it has a player. */
const MAX_PROSE_BYTES = 600
const MIN_SENTENCE_BYTES = 60
/** Film and album types are left out, because such a page is just as often a review or a shop. */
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
  // Podcasts declare themselves as videos, because social feeds show a player only for videos.
  const hasSoundOnly = page.meta('og:audio').length > 0 && ![...page.metaKeys].some((key) => key.startsWith('og:video'))
  return stated === 'video' && hasSoundOnly ? 'audio' : stated
}

const subjectsOf = (page: Page): Thing[] => [...jsonLdSubjects(page), ...microdataSubjects(page)]

/** Whether the page is an article, a product or the like. It stays a `page` even if it contains a video. */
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

/** Yields the kinds that player tags suggest. A player that only works in a frame counts, although it has no file. */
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
  // A home page and its promotional video are both named after the site, so matching names prove nothing there.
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

/** Infers the kind when a site's file or an oEmbed provider returns a media file without naming a kind. */
const byClaims = ({ claims }: Evidence): Kind[] =>
  MEDIA.filter((medium) => claims.some(({ rank, values }) => rank !== 'caller' && values[medium]))

const unlessIncidental = ({ name, read }: FieldSource<Kind>): FieldSource<Kind> => ({
  name,
  read: (evidence) => (evidence.page && isMediaIncidental(evidence.page) ? [] : read(evidence)),
})

/** What the link mainly is, such as a page, an image or a video. */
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
