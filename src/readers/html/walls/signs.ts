const anyOf = (...phrases: string[]): string => phrases.join('|')

/** Whole titles that only a challenge has. */
export const BOT_TITLE = new RegExp(
  `^(?:${anyOf(
    'just a moment|one moment,? please|un (?:instant|momento)|nur einen moment|einen moment bitte|один момент|请稍候|しばらくお待ちください',
    'attention required|checking your browser.*|please wait(?: while .*)?|ddos-guard|pardon our interruption',
    "making sure you(?:'|’| a)re not a bot|are you (?:a )?(?:robot|human)|(?:please )?verify (?:that )?you(?:'|’| a)re (?:a )?human",
    'robot or human|robot check|bot (?:verification|check|detection)|human verification|verifying (?:you are human|your (?:browser|connection))',
    'access denied|access to this page has been denied|request (?:rejected|blocked)|you have been blocked|sorry, you have been blocked',
    '(?:vercel )?security check(?:point| required)?|(?:client|robot) challenge(?: screen)?|captcha(?: challenge| check| page)?|radware .*(?:captcha|page)',
    'sucuri website firewall|вы не робот|安全验证|验证码',
  )})[\\s.…!?]*$`,
  'i',
)

/** In a script or a frame that is served only with a challenge. The vendors' sensors, which real pages carry, are not here. */
export const CHALLENGE_CODE = new RegExp(
  anyOf(
    String.raw`_cf_chl_opt|/cdn-cgi/challenge-platform/[\w/]*orchestrate`,
    String.raw`\.within\.website/x/cmd/anubis`,
    String.raw`(?:ct|geo)\.captcha-delivery\.com`,
    String.raw`captcha\.px-(?:cdn|cloud)\.net|/captcha/captcha\.js\?a=`,
    'gokuProps|AwsWafIntegration\\.(?:checkForceRefresh|saveReferrer)',
    '/_sec/(?:cp_challenge|verify)|bm-verify',
    String.raw`_Incapsula_Resource\?(?:CWUDNSAI|SWUDNSAI|xinfo)`,
    String.raw`/\.well-known/(?:sgcaptcha|ddos-guard)|/_fs-ch-|sucuri_cloudproxy_js`,
  ),
)

/** A contact form has these too, so they count only on a page with next to nothing else. */
export const CAPTCHA_WIDGET =
  /recaptcha\/(?:api|enterprise)|hcaptcha\.com|challenges\.cloudflare\.com\/turnstile|arkoselabs|funcaptcha|geetest|smartcaptcha/

export const BOT_TEXT = new RegExp(
  anyOf(
    "(?:verify|verifying|confirm|prove|make sure) (?:that )?you(?:'|’| a)re (?:not )?(?:a )?(?:human|robot|bot)\\b",
    'unusual traffic from your|checking (?:if the site connection is secure|your browser before)',
    'enable (?:javascript and cookies to continue|js and disable any ad blocker)',
    'press (?:&|and) hold to confirm|(?:enter|type) the characters you see|complete the (?:security check|captcha)',
    'errors\\.edgesuite\\.net|incapsula incident id|cloudflare ray id|reference #\\d+\\.[\\da-f]+\\.\\d',
  ),
  'i',
)

export const CONSENT_ADDRESS =
  /^(?:consent|guce|myprivacy|cookiewall)\.|\/(?:consent|collectconsent|cookie-?(?:wall|consent)|cookiemuur|zustimmung|privacy-?(?:gate|wall))(?:[/?.]|$)/i

export const CONSENT_TITLE = new RegExp(
  `^(?:${anyOf(
    'before you continue(?: to \\S+(?: \\S+)?)?|bevor (?:sie|du) (?:zu .{1,30} weitergeh\\w+|fortfahren)|avant (?:de continuer|d.accéder à .{1,30})',
    'antes de (?:continuar|ir a .{1,30})|prima di continuare.{0,30}|voordat je (?:verdergaat|doorgaat).{0,30}',
    'we (?:value|care about|respect) your privacy|your privacy choices|cookie ?(?:consent|wall)|consent required|.{0,20}privacy gate',
  )})[\\s.…!]*$`,
  'i',
)

export const LOGIN_ADDRESS =
  /^(?:login|signin|sso|auth|accounts?|idp)\.|\/(?:(?:wp-|service)?log[-_]?[io]n|sign[-_]?[io]n|authwall|sso|saml2?|oauth2?|authorize|anmeld(?:en|ung)|connexion|sessions?\/new)(?:[/?.;]|$)/i

export const LOGIN_TITLE =
  /^(?:(?:please )?(?:log|sign)[ -]?(?:in|on)(?: or sign up)?(?: (?:to|with) \S+(?: \S+){0,2})?|log into \S+|sign up|(?:login|authentication) required|anmeld(?:en|ung)|connexion|se connecter|iniciar sesión|accedi|inloggen|вход|войти|登录|ログイン|로그인)[\s.…!]*$/i

const GONE = anyOf(
  "(?:the |this |that |requested )*(?:page|file|content|article|post|product|resource|url|video)(?: you(?:'re| are| were)? (?:looking for|requested))? (?:(?:was |is |could ?|can?)?(?: ?not|n['’]?t) (?:be )?(?:found|available)|does(?: not|n['’]t) exist|no longer (?:exists|available)|unavailable)",
  "not found|nothing (?:was )?found|we (?:can|could)(?: ?not|n?['’]t) find (?:that|this|the) page.*",
  '(?:die |diese )?seite (?:wurde |konnte )?(?:leider )?nicht gefunden(?: werden)?|nichts? gefunden',
  'page (?:introuvable|non trouvée)|página (?:no|não) encontrada|pagina (?:non trovata|niet gevonden)|nie znaleziono strony',
  'sidan (?:hittades inte|kunde inte hittas)|siden (?:blev ikke fundet|ble ikke funnet)|sivua ei löytynyt|stránka nenalezena',
  'сторінку не знайдено|الصفحة غير موجودة|halaman tidak ditemukan|không tìm thấy trang',
  'страница не найдена|sayfa bulunamadı|页面(?:不存在|未找到)|找不到(?:页面|網頁)|(?:お探しの)?ページ[がは]見つかりません(?:でした)?|페이지를 찾을 수 없습니다',
)
const CODE = '(?:(?:http )?(?:error|fehler|erreur|errore|ошибка) )?404(?: error)?'

export const MISSING_TITLE = new RegExp(
  `^(?:(?:(?:wh)?oops|sorry|uh[ -]oh)\\W+)?(?:(?:${CODE}\\W*)?(?:${GONE})(?:\\W+${CODE})?|${CODE})[\\s.…!)。]*$`,
  'i',
)
