import type { Evidence } from '../readers/evidence.ts'
import { isHomePage } from '../readers/html/survey/site.ts'
import type { Field } from './field.ts'
import { final, meta, onPage } from './shared/sources.ts'
import { cleanUrl } from './shared/urls.ts'

const DEVELOPMENT_HOST = /^(?:localhost|127\.0\.0\.1|0\.0\.0\.0)$/

function reject(href: string, { url }: Evidence): string | undefined {
  const target = new URL(href)
  if (DEVELOPMENT_HOST.test(target.hostname) && !DEVELOPMENT_HOST.test(url.hostname)) return "a developer's own machine"
  const isLayoutDefault = target.origin === url.origin && target.pathname === '/' && !target.search && !isHomePage(url)
  return isLayoutDefault ? 'the home page, on an inner page' : undefined
}

export const canonical: Field<string> = {
  declared: [
    ...final(onPage('link:canonical', (page) => page.links('canonical').map(({ href }) => href))),
    ...meta('og:url'),
  ],
  clean: cleanUrl,
  reject,
}
