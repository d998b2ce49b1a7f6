import { jsonLdThings, microdataThings } from '../../html/metadata/schema.ts'
import type { Page } from '../../html/page.ts'
import { mainHeading } from '../../html/survey/layout.ts'

/** What a page says of itself. */
export interface About {
  headline: string | undefined
  title: string
  description: string
  isArticle: boolean
  isProduct: boolean
  isThread: boolean
  isList: boolean
}

const FORUM_PROGRAMS = /discourse|vbulletin|phpbb|xenforo|mybb|flarum|nodebb|invision|vanilla/i
const THREAD_PATH =
  /\/(?:forums?|threads?|t|topics?|questions|discussions?)\/|viewtopic|showthread|^\/\/(?:forums?|community)\./
const LIST_PATH = /\/(?:collections?|categor(?:y|ies)|tags?|shop|c)\/|\/(?:blog|news)\/?$/

export function aboutOf(page: Page): About {
  const things = [...jsonLdThings(page), ...microdataThings(page)]
  const has = (type: RegExp): boolean => things.some((thing) => thing.is(type))
  const type = page.meta('og:type')[0] ?? ''
  const address = `//${page.base.host}${page.url.pathname}`
  return {
    headline: mainHeading(page)?.text,
    title: (page.meta('og:title')[0] ?? page.found.titles[0] ?? '').slice(0, 300),
    description: (page.meta('og:description')[0] ?? page.meta('description')[0] ?? '').slice(0, 500),
    isArticle: has(/Article$|BlogPosting/) || page.meta('article:published_time').length > 0,
    isProduct: has(/^Product(?:Group)?$/) || type.includes('product'),
    isThread:
      has(/DiscussionForumPosting|QAPage/) ||
      FORUM_PROGRAMS.test(page.meta('generator')[0] ?? '') ||
      (THREAD_PATH.test(address) && !has(/Article$|BlogPosting/)),
    isList: has(/CollectionPage|ItemList/) || LIST_PATH.test(address),
  }
}
