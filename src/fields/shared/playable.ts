import { parseContentType } from '../../model/content-type.ts'
import type { Media } from '../../model/media.ts'
import type { Evidence } from '../../readers/evidence.ts'
import type { PlayerTag } from '../../readers/html/collect/findings.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { isInBoilerplate } from '../../readers/html/layout/boilerplate.ts'
import { parsePixels } from '../../readers/html/metadata/images.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import type { Page } from '../../readers/html/page.ts'
import { pattern } from '../../text/patterns.ts'
import type { Field, FieldSource } from '../field.ts'
import { cleanMedia, structuredMedia } from './media.ts'
import { final, jsonLd, microdata, onPage } from './sources.ts'
import { replaceLocalOrigin } from './urls.ts'

export type Medium = 'video' | 'audio'

export const OBJECT_TYPE = { video: /^VideoObject$/i, audio: /^AudioObject$/i }
const MEDIA_PROPERTIES = ['video', 'audio', 'associatedMedia', 'encoding']
const DURATION_TAGS = {
  video: ['og:video:duration', 'video:duration'],
  audio: ['og:audio:duration', 'music:duration'],
}
const FILE_EXTENSION = {
  video: /^[^?#]*\.(?:mp4|m4v|mov|webm|mkv|ogv|m3u8|mpd)(?:[?#]|$)/i,
  audio: /^[^?#]*\.(?:mp3|m4[ab]|aac|flac|og[ag]|opus|wav)(?:[?#]|$)/i,
}
const PLAYER_TYPE = /html|flash|^audio\/vnd\.facebook/
const PLAYER_PATH = /^[^?#]*(?:[/.](?:embed|player|iframe)\b|\.(?:swf|html?)(?:[?#]|$))/
const VIDEO_SITE = /^https?:\/\/(?:(?:www\.)?youtube\.com|youtu\.be|vimeo\.com)\//
const PLAYER_URL = pattern('i')`${PLAYER_PATH}|${VIDEO_SITE}`
const ISO_DURATION = /^P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/i

/** Parses a duration written as `PT1M30S`, `1:30` or `90`. */
function parseSeconds(written: string | undefined): number | undefined {
  const text = written?.trim().slice(0, 40) ?? ''
  const [isIso, days = 0, ...clock] = ISO_DURATION.exec(text) ?? []
  const parts = isIso ? clock : text.split(':')
  return Number(days) * 86_400 + parts.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0) || undefined
}

function mediaInSchema(thing: Thing, medium: Medium): (Media | undefined)[] {
  const nested = MEDIA_PROPERTIES.flatMap((property) => thing.things(property))
  return [thing, ...nested].map((object) => {
    const url = object.text('contentUrl')
    const format = object.text('encodingFormat')
    const isMedium =
      object.is(OBJECT_TYPE[medium]) || (object.is(/^MediaObject$/i) && mediumOf({ url, mime: format }) === medium)
    if (!url || !isMedium) return undefined
    const side = (name: string): number | undefined =>
      parsePixels(object.text(name) ?? object.things(name)[0]?.text('value'))
    const duration = parseSeconds(object.text('duration') ?? thing.text('duration'))
    return { url, mime: format, width: side('width'), height: side('height'), duration }
  })
}

/** Tells video from audio by a file's declared type, or else by its extension. */
function mediumOf({ url = '', mime }: Partial<Media>): Medium | undefined {
  const stated = /^(video|audio)\//.exec(parseContentType(mime).mime ?? '')?.[1] as Medium | undefined
  return stated ?? (['video', 'audio'] as const).find((medium) => FILE_EXTENSION[medium].test(url))
}

/** Reads `twitter:player:stream`. The stream is taken to be a video unless its type or extension says audio. */
function twitterStream(page: Page, medium: Medium): Media[] {
  const first = (name: string): string | undefined => page.meta(`twitter:player:${name}`)[0]
  const stream = { url: first('stream') ?? '', mime: first('stream:content_type') }
  if (!stream.url || (mediumOf(stream) ?? 'video') !== medium) return []
  return [
    medium === 'audio'
      ? stream
      : { ...stream, width: parsePixels(first('width')), height: parsePixels(first('height')) },
  ]
}

/**
 * Returns the page's `<video>` or `<audio>` if it has exactly one. Decorative and hidden players, and those in
 * boilerplate, are not counted.
 */
export function findOnlyPlayer(page: Page): PlayerTag | undefined {
  const own = page.found.players.filter(
    ({ isDecoration, region }) =>
      !isDecoration && !(region.inheritedRoles & Role.hidden) && !isInBoilerplate(region, page),
  )
  return own.length === 1 ? own[0] : undefined
}

function onlyPlayerSources(page: Page, medium: Medium): Media[] {
  const player = findOnlyPlayer(page)
  if (player?.tag !== medium) return []
  return player.sources.map(({ src, type }) => ({
    url: src,
    mime: type,
    width: parsePixels(player.width),
    height: parsePixels(player.height),
  }))
}

function openGraph(medium: Medium): FieldSource<Media> {
  const { name, read } = structuredMedia(`og:${medium}`)
  return {
    name,
    read(evidence) {
      const duration = parseSeconds(DURATION_TAGS[medium].flatMap((key) => evidence.page?.meta(key) ?? [])[0])
      return [...read(evidence)].map((media) => media && { ...media, duration })
    },
  }
}

function reject(media: Media, { page }: Evidence): string | undefined {
  if (PLAYER_TYPE.test(media.mime ?? '')) return 'a player, not a file'
  if (media.url === page?.url.href) return 'the page itself'
  const isNamedAsFile = mediumOf({ url: media.url }) !== undefined
  return !isNamedAsFile && PLAYER_URL.test(media.url) ? 'a player, not a file' : undefined
}

/** Creates the `video` or `audio` field: the media file that a page plays. HTML players belong to `embed` instead. */
export function createPlayableField(medium: Medium): Field<Media> {
  return {
    declared: [
      ...final(openGraph(medium)),
      onPage('twitter:player:stream', (page) => twitterStream(page, medium)),
      jsonLd('contentUrl', (thing) => mediaInSchema(thing, medium)),
      microdata('contentUrl', (thing) => mediaInSchema(thing, medium)),
    ],
    guessed: [onPage(medium, (page) => onlyPlayerSources(page, medium))],
    clean: cleanMedia,
    refine: replaceLocalOrigin,
    reject,
  }
}
