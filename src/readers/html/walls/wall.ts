import type { Wall } from '../../../model/preview.ts'
import type { Resource } from '../../../model/resource.ts'
import { cleanText } from '../../../text/clean.ts'
import { parseUrl } from '../../../text/links/tidy.ts'
import { isGenericTitle } from '../../../text/titles/generic.ts'
import { partsOf } from '../../../text/titles/parts.ts'
import type { Page } from '../page.ts'
import { mainHeading } from '../survey/layout.ts'
import { resemblesSiteName } from '../survey/site.ts'
import { ARTICLE, jsonLdSubjects } from '../survey/subjects.ts'
import * as signs from './signs.ts'

type Served = Pick<Resource, 'url' | 'status' | 'headers' | 'redirects'>

/** Bytes of visible text. A challenge says little; a login or a consent form somewhat more. */
const LITTLE_TEXT = 2000
const FORM_TEXT = 8000
const MAX_SCRIPT_BYTES = 64 * 1024

/** Whether what was served stands in for the page, and if so, the address of the page behind it. */
export function wallOf(page: Page | undefined, served: Served): { wall: Wall; behind: URL } | undefined {
  const hops = served.redirects.flatMap(({ url }) => parseUrl(url) ?? [])
  const isGate = (url: URL): boolean => isAt(url, signs.LOGIN_ADDRESS) || isAt(url, signs.CONSENT_ADDRESS)
  const firstGate = hops.findIndex(isGate)
  // The last address before the chain turned aside. A link to a login page itself has none.
  const lastOwn = firstGate < 0 ? hops.at(-1) : hops[firstGate - 1]

  if (isChallenge(page, served))
    return { wall: 'bot', behind: (/sorry|captcha|challenge|block/i.test(served.url.href) && lastOwn) || served.url }
  if (page && served.status === 401 && lastOwn && isGate(served.url)) return { wall: 'login', behind: lastOwn }
  if (!page || served.status >= 300) return undefined
  if (isConsentForm(page, lastOwn !== undefined) && (lastOwn || !isGate(served.url)))
    return { wall: 'consent', behind: lastOwn ?? served.url }
  if (isLoginForm(page, lastOwn)) return { wall: 'login', behind: lastOwn ?? served.url }
  if (isMissing(page))
    return { wall: 'missing', behind: (/404|not-?found|error/i.test(served.url.pathname) && lastOwn) || served.url }
  return undefined
}

const isAt = ({ hostname, pathname }: URL, address: RegExp): boolean => address.test(hostname + pathname)

/** Whether a title says only this, apart from the site's name. "404 Not Found: how to fix it" says more. */
function saysOnly(title: string | undefined, sign: RegExp, page: Page): boolean {
  const text = cleanText(title?.slice(0, 300) ?? '')
  if (sign.test(text)) return true
  const parts = partsOf(text).map((part) => part.text)
  const others = parts.filter((part) => !sign.test(part))
  const isLabel = (part: string): boolean => signs.LABEL_IN_TITLE.test(part) || resemblesSiteName(part, page)
  // Lower-case words after a colon go on with a headline, and name no site.
  const mayBeSite = others.length === 1 && !/: \p{Ll}+ /u.test(text)
  return (
    others.length < parts.length &&
    (others.every(isLabel) || (mayBeSite && page.found.textLength < LITTLE_TEXT && !isOwnWork(page)))
  )
}

const isTitled = (page: Page, sign: RegExp): boolean =>
  saysOnly(page.found.titles[0] ?? page.meta('og:title')[0], sign, page)

/** It presents itself as a dated or described piece of work, as no wall does. */
function isOwnWork(page: Page): boolean {
  if (page.meta('article:published_time').length > 0 || jsonLdSubjects(page).some((thing) => thing.is(ARTICLE)))
    return true
  return /^(?:music|video|book|product)/.test(page.meta('og:type')[0] ?? '')
}

function hasOwnCard(page: Page): boolean {
  const title = page.meta('og:title')[0]
  return title !== undefined && !isGenericTitle(title) && !resemblesSiteName(title.slice(0, 300), page)
}

function isChallenge(page: Page | undefined, { status, headers }: Served): boolean {
  const isAnnounced = [
    headers.get('cf-mitigated'),
    headers.get('x-amzn-waf-action'),
    headers.get('x-vercel-mitigated'),
  ].some((action) => action === 'challenge' || action === 'captcha')
  if (status === 999 || isAnnounced) return true
  if (!page || page.found.textLength > LITTLE_TEXT) return false
  const runs = (code: RegExp): boolean =>
    page.found.scripts.some((script) => script.length < MAX_SCRIPT_BYTES && code.test(script.ascii))
  const says = (): boolean => signs.BOT_TEXT.test(page.found.lines.map(({ text }) => text).join(' '))
  if (isTitled(page, signs.BOT_TITLE)) {
    // A bare "Access denied" is the site's own refusal, and a song may be called "Just a Moment".
    const needsProof = signs.DOUBTS_BOT_TITLE.test(page.found.titles[0] ?? '') || hasOwnCard(page) || isOwnWork(page)
    return (
      !needsProof || runs(signs.CHALLENGE_CODE) || says() || signs.PROVES_BOT_TITLE.test(page.found.titles[0] ?? '')
    )
  }
  if (hasOwnCard(page) || isOwnWork(page)) return false
  if (runs(signs.CHALLENGE_CODE)) return true
  // Cloudflare's pages for an origin that is down carry a Ray ID too.
  if (page.found.textLength < LITTLE_TEXT / 2 && status !== 503 && page.meta('description').length === 0 && says())
    return true
  return page.found.textLength < 300 && status >= 400 && runs(signs.CAPTCHA_WIDGET)
}

function isConsentForm(page: Page, wasRedirected: boolean): boolean {
  if (wasRedirected && isAt(page.url, signs.CONSENT_ADDRESS) && !isOwnWork(page)) return true
  const mentionsCookies = (): boolean => page.found.lines.some(({ text }) => /cookie/i.test(text))
  return (
    page.found.textLength < FORM_TEXT && isTitled(page, signs.CONSENT_TITLE) && !isOwnWork(page) && mentionsCookies()
  )
}

function isLoginForm(page: Page, from: URL | undefined): boolean {
  const { hasPasswordField, textLength } = page.found
  if (isOwnWork(page)) return false
  const isTitledSo = textLength < FORM_TEXT && isTitled(page, signs.LOGIN_TITLE)
  if (!from)
    return (
      isTitledSo &&
      hasPasswordField &&
      !signs.ACCOUNT_PATH.test(page.url.pathname) &&
      !isAt(page.url, signs.LOGIN_ADDRESS)
    )
  if (!isAt(page.url, signs.LOGIN_ADDRESS)) return isTitledSo && from.pathname !== page.url.pathname
  return (
    isTitledSo ||
    hasPasswordField ||
    // A manual's page on signing in has such an address too, and far more to say.
    (!hasOwnCard(page) && textLength < LITTLE_TEXT) ||
    /[?&]\w*(?:next|return|redirect|continue|dest)/i.test(page.url.search)
  )
}

function isMissing(page: Page): boolean {
  // A page about the error has it in its address.
  if (isOwnWork(page) || (/404|not.?found/i.test(page.url.pathname) && page.found.textLength > LITTLE_TEXT))
    return false
  if (isTitled(page, signs.MISSING_TITLE))
    return !hasOwnCard(page) || saysOnly(page.meta('og:title')[0], signs.MISSING_TITLE, page)
  const heading = !hasOwnCard(page) && page.found.textLength < FORM_TEXT ? mainHeading(page) : undefined
  return heading?.tag === 'h1' && signs.MISSING_TITLE.test(heading.text)
}
