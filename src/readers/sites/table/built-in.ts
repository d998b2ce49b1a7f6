// The build puts this file's values in its place, so that looking a link up loads no site's code.
import { SITES } from '../index.ts'

const entries = SITES.flatMap(({ name, icon, color, domains, links = {} }) =>
  Object.entries(links).map(([key, link]) => [key, { name, icon, color, domains, ...link }] as const),
)

/** The sites' files in the form of a platforms.json. */
export const TABLE: string = JSON.stringify({ platforms: Object.fromEntries(entries) })

/** With spaces between them. */
export const DOMAINS: string = [
  ...new Set([...SITES, ...entries.map(([, entry]) => entry)].flatMap(({ domains }) => domains)),
].join(' ')

/** A pattern for the paths at which a known program may be running, on any host. */
export const SELF_HOSTED_PATHS: string = SITES.flatMap(({ selfHosted }) => selfHosted?.path.source ?? []).join('|')
