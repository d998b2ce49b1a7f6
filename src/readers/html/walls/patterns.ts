import { anyPhrase } from '../../../text/languages/phrases.ts'
import { anyOf, anyWord, pattern } from '../../../text/patterns.ts'
import { VENDORS_TITLE } from './vendors.ts'

/** Matches the whole title of a bot challenge. */
export const BOT_TITLE = pattern('i')`^(?:${anyPhrase('botTitles')}|${VENDORS_TITLE})[\s.…!?]*$`
export const AMBIGUOUS_BOT_TITLE = pattern('i')`${anyPhrase('ambiguousBotTitleWords')}`
export const CERTAIN_BOT_TITLE = pattern('i')`${anyPhrase('certainBotTitleWords')}`

/** Matches a part of a wall's title that is not a site name. */
export const LABEL_IN_TITLE = pattern('i')`^(?:cloudflare|akamai|404|${anyPhrase('errorWords')})$`

export const BOT_TEXT = pattern('i')`${anyPhrase('botTexts')}`

const CONSENT_HOST = anyWord('consent guce myprivacy cookiewall')

export const CONSENT_URL = pattern('i')`^${CONSENT_HOST}\.|/${anyPhrase('consentPaths')}(?:[/?.]|$)`

export const CONSENT_TITLE = pattern('i')`^${anyPhrase('consentTitles')}[\s.…!]*$`

const LOGIN_HOST = anyWord('login signin sso auth accounts? idp')
const LOGIN_PATH = anyOf(anyPhrase('loginPaths'), anyWord('sso saml2? oauth2?'))

export const LOGIN_URL = pattern('i')`^${LOGIN_HOST}\.|/${LOGIN_PATH}(?:[/?.;]|$)`

/** Matches the paths at which a login form is the real page. */
export const ACCOUNT_PATH = pattern('i')`${anyPhrase('accountPaths')}|^/$`

export const LOGIN_TITLE = pattern('i')`^${anyPhrase('loginTitles')}[\s.…!]*$`

const STATUS = `(?:(?:http )?${anyPhrase('errorWords')} )?404(?: error)?`
const GONE = String.raw`(?:${STATUS}\W*)?${anyPhrase('missingTitles')}(?:\W+${STATUS})?`

export const MISSING_TITLE = pattern('i')`^(?:${anyPhrase('apologies')}\W+)?(?:${GONE}|${STATUS})[\s.…!)。]*$`

const HTTP_ERROR = `(?:(?:http )?${anyPhrase('errorWords')} |http )?(?:40[03]|410|429|50[0-4])(?: error)?`
const FAILED = String.raw`(?:${HTTP_ERROR}\W*)?${anyPhrase('errorTitles')}(?:\W+${HTTP_ERROR})?`

export const ERROR_TITLE = pattern('i')`^(?:${anyPhrase('apologies')}\W+)?(?:${FAILED}|${HTTP_ERROR})[\s.…!！)。]*$`

export const BROWSER_TITLE = pattern('i')`^(?:${anyPhrase('apologies')}\W+)?${anyPhrase('browserTitles')}[\s.…!！。]*$`

export const AGE_TITLE = pattern('i')`^${anyPhrase('ageTitles')}[\s.…!?]*$`
export const AGE_TEXT = pattern('i')`${anyPhrase('ageTexts')}`
export const AGE_URL = pattern('i')`/${anyPhrase('agePaths')}(?:[/?.]|$)`

const CHECK_WORD = anyWord(`[a-z]*captcha[a-z]* are-?you-?(?:a-?)?(?:human|robot) anti-?bot
  (?:bot|human|robot|browser)[-_]?(?:check|verification|challenge|detection|protection)`)

/** Matches a host or a path that names a bot check. */
export const CHECK_URL = pattern('i')`(?<![a-z\d])${CHECK_WORD}(?![a-z\d])`
/** Matches a last path segment that may name a bot check, but also a contest or a step of signing up. */
export const POSSIBLE_CHECK_URL = pattern(
  'i',
)`/${anyWord('challenge checkpoint blocked verify verification validate sorry')}(?:\.\w+|/)?$`

const WALL_WORD = anyWord(String.raw`sorry \w*captcha\w* challenges? blocked block denied robots? bot verify validate
  verification visitor browser unsupported\w* outdated no-?js no-?script enablejs within\.website errors? 404 50\d
  not-?found maintenance suspendedpage`)

/** Matches the URLs of pages that a site serves in place of others. */
export const WALL_URL = pattern('i')`(?<![a-z\d])${WALL_WORD}(?![a-z\d])`
