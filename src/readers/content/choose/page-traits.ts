import { cleanText } from '../../../text/clean.ts'
import { isThread } from '../../html/layout/forum.ts'
import { mainHeading } from '../../html/layout/main-heading.ts'
import { jsonLdThings, microdataThings } from '../../html/metadata/schema.ts'
import type { Page } from '../../html/page.ts'

/** What a page's metadata, heading and URL say about it. */
export interface PageTraits {
  headline: string | undefined
  host: string
  title: string
  description: string
  /** The image that the page declares for its card. */
  image: string | undefined
  isArticle: boolean
  /** Whether the page is an article by any of its tags. Many sites give every page the Open Graph type `article`. */
  mayBeArticle: boolean
  isProduct: boolean
  isThread: boolean
  /** Whether the URL suggests a thread. It takes several posts with dates to confirm that. */
  mayBeThread: boolean
  isList: boolean
  /** The ingredients of the page's recipe, in lower case. */
  ingredients: string[]
}

const MAX_INGREDIENTS = 60
const LIST_PATH = /\/(?:collections?|categor(?:y|ies)|tags?|shop|c)\/|\/(?:blog|news)\/?$/
const THREAD_ADDRESS = /^\/\/[^/]*forum|[?&;](?:topic|thread|tid)=|showtopic|\/(?:boards?|foros?|bbs)\//i

export function readPageTraits(page: Page): PageTraits {
  const things = [...jsonLdThings(page), ...microdataThings(page)]
  const has = (type: RegExp): boolean => things.some((thing) => thing.is(type))
  const type = page.meta('og:type')[0] ?? ''
  const hostAndPath = `//${page.base.host}${page.url.pathname}`
  const isArticle = has(/Article$|BlogPosting/) || page.meta('article:published_time').length > 0
  return {
    headline: mainHeading(page)?.text,
    host: page.base.host,
    title: (page.meta('og:title')[0] ?? page.found.titles[0] ?? '').slice(0, 300),
    description: (page.meta('og:description')[0] ?? page.meta('description')[0] ?? '').slice(0, 500),
    image: page.meta('og:image')[0],
    isArticle,
    mayBeArticle: isArticle || type === 'article',
    isProduct: has(/^Product(?:Group)?$/) || type.includes('product'),
    isThread: isThread(page),
    mayBeThread: THREAD_ADDRESS.test(hostAndPath + page.url.search),
    ingredients: (things.find((thing) => thing.is(/^Recipe$/))?.texts('recipeIngredient') ?? [])
      .slice(0, MAX_INGREDIENTS)
      .map((name) => cleanText(name).toLowerCase()),
    isList: has(/CollectionPage|ItemList/) || LIST_PATH.test(hostAndPath),
  }
}
