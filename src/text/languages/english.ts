import { words } from '../patterns.ts'
import type { Language } from './language.ts'

const THING = '[page|file|content|article|post|product|resource|url|video]'
const SUBJECT = `(the |this |that )(requested )${THING}( you('re| are| were) [looking for|requested])`

export const english: Language = {
  tags: ['en'],
  aliases: ['eng', 'english'],

  months: [
    'january, jan',
    'february, feb',
    'march, mar',
    'april, apr',
    'may',
    'june, jun',
    'july, jul',
    'august, aug',
    'september, sep',
    'october, oct',
    'november, nov',
    'december, dec',
  ],
  ordinalEndings: ['st', 'nd', 'rd', 'th'],
  beforeMonth: ['of '],
  beforeTime: ['at'],
  publishedLabels: ['publi', 'posted', 'written', 'created', 'released', 'submitted'],
  modifiedLabels: ['updat', 'modifi', 'edited', 'revised', 'reviewed'],
  otherDateLabels: [...words(`joined registered since born until expires ends deadline`), 'join date', 'today( is)'],
  postscripts: ['This {word} was [posted|published|written]'],

  bylinePrefixes: ['by'],
  creditLeads: [
    ...words(`written posted published submitted created authored reported reporting words text story article recipe
      review analysis opinion essay column interview`),
    '(this is )(a |an )(guest )post',
  ],
  creditPhrases: ['post author(s)( ):'],
  wireCredits: ['Reporting by'],
  authorLabels: [...words(`author(s) text interview words`), 'author\\(s\\)', 'text [&|and] [photo(s)|foto(s)]'],
  authorHeadings: ['[about|meet] the author', 'author(s)'],
  authorFactLabels: ['written ', 'author'],
  authorPaths: ['author(s)', 'by', 'contributor(s)', 'writer(s)', 'journalist(s)'],
  otherCredits: words(`photo(s) photograph* image(s) illustrat* design theme reviewer editor`),
  otherCreditPrefixes: ['by'],
  afterNames: [
    ...words(`on in at for updated last published posted reviewed edited follow share is Updated Published Posted
      Last Reviewed Edited Follow On FOR Illustration Photo(s) Photography`),
    'For [the|The]',
    'In {Name}',
  ],
  and: ['and'],
  otherJoiners: ['And', 'AND', 'with'],
  beforePlace: ['in'],
  biographyHeadings: ['About', 'Meet'],
  biographyVerbs: ['is a(n)', 'is the', 'writes'],
  jobTitles: words(`senior chief deputy associate assistant managing executive contributing freelance
    staff guest former editor(s) editor-in-chief writer(s) reporter(s) correspondent(s) columnist contributor(s)
    journalist producer analyst critic founder cofounder co-founder officer director manager president ceo cto cmo
    engineer developer specialist expert consultant strategist professor researcher photographer intern head lead`),
  honorifics: ['Dr', 'Prof', 'Mr', 'Mrs', 'Ms'],
  nameSuffixes: ['Jr(.)', 'Sr(.)', 'II(.)', 'III(.)', 'IV(.)', 'Inc(.)', 'LLC(.)', 'Ltd(.)', 'Co(.)'],
  notInNames: words(`about all view read more post(s) article(s) comment(s) share follow subscribe contact
    profile bio author(s) by from our your my this that these is are was and or not no of to for with how what why
    who us we you written posted published updated reviewed min minute(s) ago home page privacy policy terms sign
    login log register email website twitter facebook linkedin instagram youtube google category categories tag(s)
    date see show learn meet next previous latest related recent photo image getty release monday tuesday wednesday
    thursday friday saturday sunday`),
  placeholderNames: [
    ...words(`admin* superadmin* webadmin* webmaster root user({number}) author(s) anonymous guest staff editor test
      name by mon tue wed thu fri sat sun`),
    'site admin*',
    'super admin*',
    'no author',
    'unknown( author)',
    'your name',
  ],
  legalForms: ['Inc', 'LLC', 'Ltd'],
  organisationWords: ['Corp(.)', 'Corporation', 'Media', 'Group'],
  publisherNames: ['agencies', 'publisher'],

  articles: ['the'],
  commentHeadings: ['[{number}|one] [comment(s)|response(s)|replies|answer(s)|thought(s)]>…', '(reader )comments'],
  vagueTitles: ['start', 'welcome', 'index', 'main', 'title', 'page', 'document'],
  emptyTitles: [
    'home',
    'home( )page',
    'default( title)',
    '[page|site|no] title',
    'untitled( document| page| {number})',
    'new [page|document]( {number})',
    'loading{dots}',
    'redirecting{dots}',
  ],
  boilerplate: [
    'cookie(s)>…<[accept|consent|privacy|experience|website|site]',
    'use(s) cookies',
    'javascript>…<[enable|disabled]',
    'enable javascript',
    '[upgrade|update] your browser',
    '[sign up|subscribe] [here|now]',
    'log in to',
    'all rights reserved',
    'your browser [is|does]',
    'affiliate [link|commission]',
    'earn a (small )commission',
  ],

  botTitles: [
    'just a moment',
    'one moment(,) please',
    'attention required',
    'checking your browser…',
    'please wait( while …)',
    'pardon our interruption',
    "making sure you['re| are] not a bot",
    'are you (a )[robot|human]',
    "(please )verify (that )you['re| are] (a )human",
    'robot or human',
    'robot check',
    'bot [verification|check|detection]',
    'human verification',
    'verifying [you are human|your browser|your connection]',
    'access denied',
    'access to this page has been denied',
    'request [rejected|blocked]',
    '(sorry, )you have been blocked',
    'security check(point| required)',
    '[client|robot] challenge( screen)',
    'captcha( challenge| check| page)',
  ],
  botTitleDoubts: ['denied', 'rejected', 'please wait'],
  botTitleProofs: ['not a bot', 'this page has been'],
  botTexts: [
    "[verify|verifying|confirm|prove|make sure] (that )you['re| are] (not )(a )[human|robot|bot]>",
    'unusual traffic from your',
    'checking if the site connection is secure',
    'checking your browser before',
    'enable javascript and cookies to continue',
    'enable js and disable any ad blocker',
    'press [&|and] hold to confirm',
    '[enter|type] the characters you see',
    'complete the [security check|captcha]',
  ],
  consentTitles: [
    'before you continue( to {word}( {word}))',
    'we [value|care about|respect] your privacy',
    'your privacy choices',
    'cookie( )[consent|wall]',
    'consent required',
    '({name})privacy gate',
  ],
  consentPaths: words(`consent collectconsent cookie(-)wall cookie(-)consent privacy(-)gate privacy(-)wall`),
  loginTitles: [
    '(please )[log|sign]( |-)[in|on]( or sign up)( [to|with] {word}( {word})( {word}))',
    'log into {word}',
    'sign up',
    '[login|authentication] required',
  ],
  loginPaths: words(`(wp-|service)log(-|_)[in|on] sign(-|_)[in|on] authwall authorize session(s)/new`),
  accountPaths: ['log(-)[in|on]', 'sign', 'auth', 'account'],
  missingTitles: [
    `${SUBJECT} (was |is |can|ca|could( ))[( )not|n(')t] (be )[found|available]`,
    `${SUBJECT} [does not exist|doesn't exist|no longer exists|no longer available|unavailable]`,
    'not found',
    'nothing (was )found',
    "we [can|could][( )not|(n)'t] find [that|this|the] page…",
  ],
  errorWords: ['error'],
  apologies: ['oops', 'whoops', 'sorry', 'uh[ |-]oh'],
}
