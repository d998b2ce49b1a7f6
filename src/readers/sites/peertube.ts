import type { Page } from '../html/page.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

const isRunning = (page: Page): boolean =>
  page.meta('og:platform')[0] === 'PeerTube' ||
  page.links('alternate').some(({ href }) => page.resolve(href)?.startsWith(`${page.url.origin}/services/oembed`))

function read({ url }: SiteContext): SiteData {
  const start = url.searchParams.get('start')?.match(/^[\dhms]+$/)
  const src = `${url.origin}/videos/embed/${url.pathname.split('/').findLast(Boolean)}${start ? `?start=${start}` : ''}`
  return { kind: 'video', frame: { src, width: 640, height: 360, title: 'PeerTube', needs: ['media', 'clipboard'] } }
}

export const peertube: Site = {
  name: 'PeerTube',
  domains: [],
  selfHosted: { path: /^\/(?:w|videos\/watch)\/[\w-]+\/?$/, isRunning },
  read,
}
