import { decodePercents } from '../clean.ts'
import { anyWord, pattern } from '../patterns.ts'
import { webUrl } from './parse.ts'

const GOOGLE = String.raw`(?:www\.)?google\.[a-z]{2,3}(?:\.[a-z]{2})?`

/** Redirectors: hosts and paths that only forward the visitor to a URL in one of their parameters. */
const WRAPPER = pattern('i')`^${anyWord(String.raw`${GOOGLE}/url (?:www\.|m\.)?youtube\.com/redirect
  (?:l|lm|www|m)\.(?:facebook|messenger)\.com/(?:l\.php|flx/warn/) l\.(?:instagram\.com|threads\.(?:net|com))/
  [\w.]+\.safelinks\.protection\.outlook\.com/ out\.reddit\.com/\w* steamcommunity\.com/linkfilter/?
  (?:www\.)?linkedin\.com/(?:redir/redirect|safety/go)/? slack-redir\.net/link duckduckgo\.com/l/
  (?:m\.|away\.)?vk\.com/away\.php t\.umblr\.com/redirect link\.(?:zhihu\.com|juejin\.cn|csdn\.net)/
  go\.bsky\.app/redirect getpocket\.com/redirect`)}$`
const TARGET_PARAMETERS = ['url', 'u', 'q', 'target', 'to', 'uddg', 'z', 'dest', 'destination', 'link', 'goto']
/** The URL of a page in an AMP cache. An `s/` before the original host stands for https. */
const AMP_CACHE = pattern('i')`^(?:${GOOGLE}/amp|[\w-]+\.(?:cdn\.ampproject\.org|bing-amp\.com)/[cv])/(s/)?(.+)`
/** Parameters that an AMP cache adds to the page's own query. */
const AMP_CACHE_PARAMETER = /^(?:amp_\w+|usqp|aoh|ampshare)=/

/** Returns the URL on another host that one of the usual redirect parameters holds. */
export function findUrlInQuery(url: URL): URL | undefined {
  if (!url.search) return undefined
  return TARGET_PARAMETERS.map((name) => webUrl(url.searchParams.get(name) ?? undefined)).find(
    (target) => target && target.host !== url.host,
  )
}

/** Returns the real target of a known redirector or AMP cache, without making a request. */
export function unwrapLink(url: URL): URL | undefined {
  const hostAndPath = url.host + url.pathname
  if (WRAPPER.test(hostAndPath)) return findUrlInQuery(url)
  if (url.host === 'href.li') return webUrl(decodePercents(url.search.slice(1)) + url.hash)
  const [, isSecure, rest] = AMP_CACHE.exec(hostAndPath) ?? []
  if (!rest) return undefined
  const query = url.search
    .slice(1)
    .split('&')
    .filter((part) => part && !AMP_CACHE_PARAMETER.test(part))
  const original = `http${isSecure ? 's' : ''}://${rest.replace(/%3F.*/i, decodePercents)}`
  return webUrl(query.length > 0 ? `${original}${original.includes('?') ? '&' : '?'}${query.join('&')}` : original)
}

const AMP_HOST_OR_PATH = /^amp\.|\/amp(?:html)?(?:\/|$)|[.-]amp(?:\.html?)?$/i
const AMP_QUERY = /[?&](?:_?amp(?:=(?:1|true)?)?|(?:output(?:type)?|format|service|view)=amp)(?:&|$)/i

export const looksLikeAmp = ({ host, pathname, search }: URL): boolean =>
  AMP_HOST_OR_PATH.test(host + pathname) || AMP_QUERY.test(search)
