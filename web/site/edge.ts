import { anyOf, anyWord, pattern } from '../../src/text/patterns.ts'
import { headMarkup } from '../../src/views/app-links/markup.ts'
import { parseAppLinkPath } from '../../src/views/app-links/path.ts'
import { fetchSettings } from './settings.ts'
import { fetchTargetPreview } from './target-preview.ts'

declare const Netlify: { env: { get(name: string): string | undefined } }

/** The names are specific, because a shorter one would also match the same company's in-app browser. */
const NAMED_CRAWLER = anyOf(
  anyWord('facebookexternalhit meta-externalagent ^WhatsApp SkypeUriPreview Slack-ImgProxy Mastodon Cardyb Embedly'),
  anyWord('Iframely vkShare Google-PageRenderer Synapse Descry'),
  'Snap URL Preview',
)
/** The lookbehind excludes Cubot, a phone maker whose name appears in the user agents of ordinary browsers. */
const CRAWLER = pattern('i')`(?<!cu)bot\b|crawler|spider|${NAMED_CRAWLER}`

export const config = { path: '/r/*', onError: 'bypass' }

/** Adds the target's Open Graph tags for crawlers. If it returns `undefined`, Netlify serves the page unchanged. */
export default async function withOpenGraph(
  request: Request,
  context: { next(): Promise<Response> },
): Promise<Response | undefined> {
  if (Netlify.env.get('ENABLE_OG_PREVIEW') !== 'true' || !CRAWLER.test(request.headers.get('user-agent') ?? '')) return
  const { origin, pathname } = new URL(request.url)
  const settings = await fetchSettings(new URL('/platforms.json', origin)).catch(() => undefined)
  const target = settings && parseAppLinkPath(settings, pathname.slice('/r/'.length))
  if (!settings || typeof target !== 'object') return

  const [page, preview] = await Promise.all([context.next(), fetchTargetPreview(settings, target, async () => true)])
  if (page.status !== 200) return page
  const html = (await page.text()).replace(/<title>[^<]*<\/title>/, () => headMarkup(preview, origin + pathname))
  const headers = new Headers(page.headers)
  for (const name of ['content-length', 'content-encoding', 'etag']) headers.delete(name)
  headers.append('vary', 'user-agent')
  return new Response(html, { headers })
}
