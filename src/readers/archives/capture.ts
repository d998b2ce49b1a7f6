import { readUpTo } from '../../model/bytes.ts'
import type { Claim } from '../../model/claim.ts'
import type { FieldName } from '../../model/preview.ts'
import type { Resource } from '../../model/resource.ts'
import type { Fetcher } from '../../net/fetcher.ts'
import type { Evidence } from '../evidence.ts'
import { winnerOf } from '../evidence.ts'
import { findFavicon } from '../favicon.ts'
import { imageOf } from '../html/metadata/images.ts'
import { Page } from '../html/page.ts'
import { read } from '../read.ts'
import type { Reading } from '../reading.ts'
import { evidenceFor, withClaims } from '../reading.ts'
import { optionalStep, type Run, wants } from '../run.ts'
import { describeArchive, isArchiveAsset, type Memento, parseMemento, toArchivedUrl } from './memento.ts'

const MEDIA_FIELDS = ['image', 'icon', 'video', 'audio'] as const
const MAX_CANDIDATES = 8
/** This limits the requests for a collection's name and for an icon. The capture itself gets the whole timeout. */
const TIMEOUT = 3000
const MAX_BYTES = 512 * 1024

const withPage = (reading: Reading, change: (page: Page) => Page): Reading => ({
  ...reading,
  page: reading.page && change(reading.page),
  unsettled: reading.unsettled && { ...reading.unsettled, page: change(reading.unsettled.page) },
})

/** The raw capture is the original's own markup, so its relative URLs are resolved against the original's. */
const asOriginal = (raw: Reading, original: URL): Reading => withPage(raw, ({ found }) => new Page(original, found))

/** The archive rewrites every image of the page to point at a capture, so the other images belong to its banner. */
const withoutBanner = (served: Reading): Reading =>
  withPage(served, ({ url, found }) => {
    const images = found.images.filter((tag) => !isArchiveAsset(imageOf(tag)?.url, url))
    const links = found.links.filter(({ href }) => !isArchiveAsset(href, url))
    const metas = found.metas.filter(({ key, content }) => !(key.endsWith(':image') && isArchiveAsset(content, url)))
    return new Page(url, { ...found, images, links, metas })
  })

/** Returns the page without the archive's banner and rewriting, if the archive offers that. */
async function capturedPage(served: Reading, { wayback, original }: Memento, run: Run): Promise<Reading> {
  const { sideFetcher } = run
  if (!wayback || !(served.page || served.wall)) return served
  if (wayback.modifier === 'id_') return asOriginal(served, original)
  if (!sideFetcher) return withoutBanner(served)
  const raw = await optionalStep(run, 'archive', 'The raw capture was not read', async () => {
    const opened = await sideFetcher.open(new URL(`${wayback.prefix}id_/${wayback.target}`))
    // A captured redirect may still point at its original target (RFC 7089), and a meta refresh always does.
    if (opened.url.host !== served.url.host) {
      opened.body.cancel()
      throw new Error('it leads out of the archive.')
    }
    return read({ ...opened, follow: undefined }, run)
  })
  if (!raw?.page) return withoutBanner(served)
  const { url, response, claims, screenshot } = served
  return { ...asOriginal(raw, original), url, response, claims, screenshot }
}

/** Decides fields as they would be at the original URL, and points their media at the archive's copies. */
function capturedClaims(reading: Reading, memento: Memento, run: Run): Claim[] {
  const settings = { ...run.settings, httpsImages: false }
  const evidenceOf = (name: FieldName): Evidence => ({
    ...evidenceFor(name, reading, { settings }),
    url: memento.original,
  })
  const names = (['title', 'siteName'] as const).flatMap((name): Claim | [] => {
    const winner = winnerOf(run.fields.candidates(name, evidenceOf(name)))
    return winner ? { source: `archive:${winner.source}`, rank: 'preferred', values: { [name]: winner.value } } : []
  })
  const media = MEDIA_FIELDS.filter((name) => reading.page && wants(run, name)).flatMap((name) =>
    [...run.fields.candidates(name, evidenceOf(name))]
      .filter(({ rejected }) => !rejected)
      .slice(0, MAX_CANDIDATES)
      .map(
        ({ source, value }): Claim => ({
          source: `archive:${source}`,
          rank: 'preferred',
          values: { [name]: { ...value, url: toArchivedUrl(value.url, memento) } },
        }),
      ),
  )
  return [...names, ...media]
}

function withSideRequest<T>(
  address: string,
  fetcher: Fetcher,
  run: Run,
  use: (opened: Resource) => Promise<T>,
): Promise<T> {
  return run.deadline.within(TIMEOUT, async (deadline) => {
    const opened = await fetcher.open(new URL(address), { headers: { accept: '*/*' }, retries: 0, deadline })
    return use(opened).finally(opened.body.cancel)
  })
}

/** Gets the name from Archive-It's API, or else from the title of the collection's page. */
async function collectionName(pageUrl: string, fetcher: Fetcher, run: Run): Promise<string> {
  const api = `https://partner.archive-it.org/api/collection/${pageUrl.split('/').at(-1)}?format=json`
  const inApi = await withSideRequest(api, fetcher, run, async ({ body }) => {
    const { bytes } = await readUpTo(body, MAX_BYTES)
    return JSON.parse(new TextDecoder().decode(bytes)).name
  }).catch(() => undefined)
  if (typeof inApi === 'string' && inApi.trim()) return inApi.trim()
  const { page } = await withSideRequest(pageUrl, fetcher, run, (opened) => read(opened, { ...run, warnings: [] }))
  const name = /^\s*Archive-It\s+-\s+(\S.*)/s.exec(page?.found.titles[0] ?? '')?.[1]
  if (!name) throw new Error(`${pageUrl} does not give it.`)
  return name.trim()
}

function capturedFavicon(memento: Memento, fetcher: Fetcher, run: Run): Promise<string | undefined> {
  const address = toArchivedUrl(`${memento.original.origin}/favicon.ico`, memento)
  return withSideRequest(address, fetcher, run, async ({ status, headers }) =>
    status === 200 && !headers.get('content-type')?.includes('html') ? address : undefined,
  )
}

/** If the reading is a memento (RFC 7089), returns that of the archived page with `archive` filled in. */
export async function readArchivedPage(served: Reading, run: Run): Promise<Reading> {
  const url = served.url
  const memento = served.response && parseMemento(url, served.response.headers)
  if (!memento) return served
  const archive = describeArchive(url, memento)
  const { collection } = archive
  const optionally = async <T>(what: string, step: (fetcher: Fetcher) => Promise<T>): Promise<T | undefined> => {
    const { sideFetcher } = run
    return sideFetcher && optionalStep(run, 'archive', what, () => step(sideFetcher))
  }
  const [reading, name, ownIcon] = await Promise.all([
    capturedPage(served, memento, run),
    collection &&
      optionally("The collection's name was not found", (fetcher) => collectionName(collection.url, fetcher, run)),
    archive.icon ? undefined : optionally('No icon for the archive', (fetcher) => findFavicon(url, fetcher, run)),
  ])

  const claims = capturedClaims(reading, memento, run)
  let originalIcon = claims.find(({ values }) => values.icon)?.values.icon?.url
  if (!originalIcon && memento.wayback && wants(run, 'icon')) {
    originalIcon = await optionally('No icon for the original site', (fetcher) =>
      capturedFavicon(memento, fetcher, run),
    )
  }
  const extras = {
    archive: {
      ...archive,
      originalIcon,
      icon: archive.icon ?? ownIcon?.values.icon?.url,
      collection: collection && { ...collection, name },
    },
  }
  const icon = originalIcon ?? extras.archive.icon
  const summary: Claim = { source: 'archive', rank: 'fallback', values: icon ? { icon: { url: icon } } : {}, extras }
  return withClaims(reading, [...claims, summary])
}
