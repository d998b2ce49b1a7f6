import { cleanText } from '../../../text/clean.ts'
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { isSameSite } from '../../../text/links/hosts.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { pattern } from '../../../text/patterns.ts'
import type { Region } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import type { Page } from '../page.ts'
import { isHomePage } from './site.ts'

const MAX_BYTES = 200
const MASTHEAD = { images: 12, regions: 400 }
const LAST_LINES = 60

/** Matches a fragment, or a path that cannot be a home page. Most links match, which saves parsing them as URLs. */
const NOT_HOME_LINK = /^#|^(?:(?:https?:)?\/\/[^/?#]+)?\/(?!index|default|home)[a-z]{3}/i

const FEED_WORD = String.raw`(?:rss|atom|(?:news ?)?feed|flux|\d?\.\d+)`
const AROUND_FEED = pattern('gi')`^(?:${FEED_WORD}[\s:-]+)+(?:f(?:or|ür) )?|(?:[\s:|(-]+${FEED_WORD}\)?)+$`
const MASTHEAD_WORD = anyPhrase('mastheadWords')
const AROUND_NAME = pattern('gi')`^(?:${MASTHEAD_WORD}[\s:|–-]+)+|(?:'s?|’s?)?(?:[\s:|,_–-]+${MASTHEAD_WORD})+$`
const COPYRIGHT = /©|\(c\)|\bcopyright\b/i
const YEARS = /\b(?:19|20)\d\d(?:\s?[-–—]\s?(?:\d{2,4}|present))?/gi
const AFTER_OWNER = pattern('i')`\s[-–—|·•/]\s|[|·•]|[.,](?:\s|$)|${anyPhrase('rightsReserved')}`

const textOf = (written: string | undefined): string => cleanText(written?.slice(0, MAX_BYTES) ?? '')

const bareName = (written: string | undefined): string => textOf(written).replace(AROUND_NAME, '')

/** WordPress titles its feeds "Name » Feed" and "Name » Comments Feed", using the exact name that the owner set. */
export const blogNames = (page: Page): string[] =>
  feedTitles(page).flatMap((title) => /^(.+?) [»«] /.exec(title)?.[1] ?? [])

function feedTitles(page: Page): string[] {
  const feeds = page.links('alternate').filter(({ type = '', title }) => title && /rss|atom/.test(type))
  return feeds.slice(0, 3).map(({ title }) => textOf(title))
}

export const feedNames = (page: Page): string[] => feedTitles(page).map((title) => title.replace(AROUND_FEED, ''))

/** Returns the titles of the site's OpenSearch links. */
export const searchNames = (page: Page): string[] => page.links('search').map(({ title }) => bareName(title))

function leadsHome(link: Region | undefined, page: Page): boolean {
  const href = link?.href && link.href.length < MAX_BYTES ? link.href.value : '#'
  const target = NOT_HOME_LINK.test(href) ? undefined : webUrl(href, page.base)
  return target !== undefined && isHomePage(target) && isSameSite(target, page.base)
}

export function logoNames(page: Page): string[] {
  const logos = page.found.images.slice(0, MASTHEAD.images).filter(({ region, roles, alt, src }) => {
    const isMarked =
      (roles | region.inheritedRoles) & Role.logo || /logo/i.test(`${alt?.ascii} ${src?.ascii.slice(-80)}`)
    const link = region.closest(Role.link)
    return link ? leadsHome(link, page) : isMarked
  })
  return logos.map(({ alt }) => bareName(alt?.value))
}

export function homeLinkNames(page: Page): string[] {
  const links = page.found.regions
    .slice(0, MASTHEAD.regions)
    .filter((region) => region.href && region.length < MAX_BYTES && leadsHome(region, page))
  return links
    .filter((link) => link.length > 0 || link.label)
    .flatMap((link) => [bareName(link.text), bareName(link.label?.value)])
}

export function copyrightOwners(page: Page): string[] {
  const lines = page.found.lines.slice(-LAST_LINES).filter(({ length }) => length < MAX_BYTES * 2)
  return lines
    .map(({ text }) => text)
    .filter((text) => COPYRIGHT.test(text))
    .flatMap((text) => {
      const parts = text.replace(YEARS, '©').split(COPYRIGHT)
      const owners = parts.map((part) => part.replace(/^[\s,.:|–-]*(?:by )?/, '').split(AFTER_OWNER)[0] ?? '')
      return (
        owners
          .slice(1)
          .find((owner) => /\p{L}{2}/u.test(owner))
          ?.trim() ??
        owners[0]?.trim() ??
        []
      )
    })
}
