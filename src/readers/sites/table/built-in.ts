// The build runs this module and replaces it with the strings that it exports (see scripts/build.mjs), so every export
// must be a string. This lets a link be matched without importing `SITES`, which would load the code of every site.
import { SITES } from '../index.ts'
import { domainOfShareLink } from './share-links.ts'

const entries = SITES.flatMap(({ name, icon, color, domains, links = {} }) =>
  Object.entries(links).map(([key, link]) => [key, { name, icon, color, domains, ...link }] as const),
)

/** The link entries of all the built-in sites, as JSON in the format of a platform file. */
export const TABLE: string = JSON.stringify({ platforms: Object.fromEntries(entries) })

/** The domains of all the built-in sites, separated by spaces. */
export const DOMAINS: string = [
  ...new Set([
    ...[...SITES, ...entries.map(([, entry]) => entry)].flatMap(({ domains }) => domains),
    ...SITES.flatMap(({ shareLinks = {} }) => Object.keys(shareLinks).map(domainOfShareLink)),
  ]),
].join(' ')

/** A regular expression for the paths that self-hosted software, such as Mastodon, uses on any host. */
export const SELF_HOSTED_PATHS: string = SITES.flatMap(({ selfHosted }) => selfHosted?.path.source ?? []).join('|')
