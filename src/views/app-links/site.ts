import { readBuiltFile } from '../../model/package/built-files.ts'
import type { PlatformEntry, PlatformTable } from '../../readers/sites/table/match.ts'
import { findRegistryEndpoint } from '../../readers/sites/table/oembed-registry.ts'
import { webUrl } from '../../text/links/parse.ts'
import { createInlinePage } from './document.ts'
import { publicTable } from './public-table.ts'

/** The static site does not include the oEmbed registry, so each entry carries the endpoint for its own links. */
function findOEmbedEndpoint({ oembed, samples = {}, webLink = '' }: PlatformEntry): string | undefined {
  const links = [...Object.keys(samples), webLink.replace('{id}', '1')].flatMap((link) => webUrl(link) ?? [])
  const found = links.map(findRegistryEndpoint).find((endpoint) => endpoint?.format === 'json')?.url
  // Browsers block http requests from an https page as mixed content.
  return (oembed ?? found?.replace(/^http:/, 'https:'))?.replace('{format}', 'json')
}

const cardKeysOf = (entry: PlatformEntry): Partial<PlatformEntry> => {
  const { media, params, permalink, thumbnail } = entry
  return { media, params, permalink, thumbnail, oembed: findOEmbedEndpoint(entry) }
}

const netlifySettings = (policy: string): string => `[build]
  publish = "."

[[headers]]
  for = "/*"
  [headers.values]
    Content-Security-Policy = "${policy}; frame-ancestors 'none'"
    X-Content-Type-Options = "nosniff"
    X-Frame-Options = "DENY"
    Referrer-Policy = "no-referrer"
    Permissions-Policy = "camera=(), geolocation=(), microphone=()"
    # Browsers must revalidate, so that an edit of platforms.json takes effect on reload.
    Cache-Control = "no-cache"
`

/**
 * Returns the files of the static app-link site, keyed by path. `endpoint` is a Descry service that fills in its cards.
 */
export function siteFiles(table: PlatformTable, endpoint: string | undefined): Record<string, string> {
  const settings = { version: 1, endpoint, ...publicTable(table, cardKeysOf) }
  const { policy, write } = createInlinePage('site', "img-src https: http: data:; connect-src 'self' https: http:")
  const copy = JSON.stringify(settings).replaceAll('<', '\\u003c')
  const body = (attributes: string): string =>
    `${readBuiltFile('browser/site.html')}<script type="application/json" id="table"${attributes}>${copy}</script>`
  const title = '<title>App links</title>'
  return {
    'index.html': write(title, body('')),
    // A host without rewrites, such as GitHub Pages, serves this file for /r/….
    '404.html': write(title, body(' data-not-found')),
    'platforms.json': `${JSON.stringify(settings, null, 2)}\n`,
    _redirects: '/r/*  /index.html  200\n',
    'netlify.toml': netlifySettings(policy),
    'netlify/edge-functions/open-graph.js': readBuiltFile('browser/edge.js'),
  }
}
