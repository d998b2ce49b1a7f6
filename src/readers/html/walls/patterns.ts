import { anyPhrase } from '../../../text/languages/phrases.ts'
import { anyOf, anyWord, pattern } from '../../../text/patterns.ts'

const VENDORS_TITLE = /ddos-guard|vercel security check(?:point)?|radware .*(?:captcha|page)|sucuri website firewall/

/** Matches the whole title of a bot challenge. */
export const BOT_TITLE = pattern('i')`^(?:${anyPhrase('botTitles')}|${VENDORS_TITLE})[\s.…!?]*$`
export const AMBIGUOUS_BOT_TITLE = pattern('i')`${anyPhrase('ambiguousBotTitleWords')}`
export const CERTAIN_BOT_TITLE = pattern('i')`${anyPhrase('certainBotTitleWords')}`

/** Matches a part of a wall's title that is not a site name. */
export const LABEL_IN_TITLE = pattern('i')`^(?:cloudflare|akamai|404|${anyPhrase('errorWords')})$`

/**
 * Matches scripts and frames that are served only with a challenge. The vendors' sensor scripts are left out, because
 * real pages load them too.
 */
export const CHALLENGE_CODE = new RegExp(
  anyOf(
    String.raw`_cf_chl_opt|/cdn-cgi/challenge-platform/[\w/]*orchestrate`,
    String.raw`\.within\.website/x/cmd/anubis`,
    String.raw`(?:ct|geo)\.captcha-delivery\.com`,
    String.raw`captcha\.px-(?:cdn|cloud)\.net|/captcha/captcha\.js\?a=|px-captcha|_pxOnCaptchaSuccess`,
    String.raw`/visitor/mini_original|/checkcaptcha|/\.well-known/\.git\.gammaspectra`,
    'gokuProps|AwsWafIntegration\\.(?:checkForceRefresh|saveReferrer)',
    '/_sec/(?:cp_challenge|verify)|bm-verify',
    String.raw`_Incapsula_Resource\?(?:CWUDNSAI|SWUDNSAI|xinfo)`,
    String.raw`/\.well-known/(?:sgcaptcha|ddos-guard)|/_fs-ch-|sucuri_cloudproxy_js`,
  ),
)

/** Contact forms use these widgets too, so they count only on a nearly empty page. */
export const CAPTCHA_WIDGET = pattern()`${anyOf(
  /recaptcha\/(?:api|enterprise)|hcaptcha\.com|challenges\.cloudflare\.com\/turnstile/,
  anyWord('arkoselabs funcaptcha geetest smartcaptcha _pxAppId KPSDK rbzns bobcmn zse-ck'),
)}`

const VENDORS_TEXT = /errors\.edgesuite\.net|incapsula incident id|cloudflare ray id|reference #\d+\.[\da-f]+\.\d/

export const BOT_TEXT = pattern('i')`${anyPhrase('botTexts')}|${VENDORS_TEXT}`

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

const WALL_WORD = anyWord(String.raw`sorry \w*captcha\w* challenges? blocked block denied robots? bot verify validate
  verification visitor browser unsupported\w* outdated no-?js no-?script enablejs within\.website errors? 404 50\d
  not-?found maintenance suspendedpage`)

/** Matches the URLs of pages that a site serves in place of others. */
export const WALL_URL = pattern('i')`(?<![a-z\d])${WALL_WORD}(?![a-z\d])`
