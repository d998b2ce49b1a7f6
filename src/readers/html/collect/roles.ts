import { LANGUAGES } from '../../../text/languages/index.ts'
import type { ClassNames } from '../../../text/languages/language.ts'
import { addToHash, NameTable } from '../scan/names.ts'

/** Bit flags for the purpose of a part of a page, as suggested by its tag and class names. */
export const Role = {
  heading: 1 << 0,
  link: 1 << 1,
  article: 1 << 2,
  main: 1 << 3,
  content: 1 << 4,
  title: 1 << 5,
  author: 1 << 6,
  name: 1 << 7,
  /** A job title or a biography. */
  about: 1 << 8,
  date: 1 << 9,
  published: 1 << 10,
  modified: 1 << 11,
  /** The line of metadata next to a headline. */
  details: 1 << 12,
  header: 1 << 13,
  footer: 1 << 14,
  navigation: 1 << 15,
  sidebar: 1 << 16,
  /** Another page, advertised on this one. */
  teaser: 1 << 17,
  comment: 1 << 18,
  caption: 1 << 19,
  /** Text about something other than the page: a quotation, code, a reference or a fact box. */
  quote: 1 << 20,
  /** A dialog, a banner or a form control. */
  overlay: 1 << 21,
  hidden: 1 << 22,
  logo: 1 << 23,
  avatar: 1 << 24,
  /** A microdata item or property. */
  item: 1 << 25,
  event: 1 << 26,
  captcha: 1 << 27,
  /** The container of the page's main image. */
  hero: 1 << 28,
  /** An advertisement or a paid post. */
  advert: 1 << 29,
} as const

/** Appends the equivalent words of the other languages to a list of English words. */
const withTranslations = (list: keyof ClassNames, english: string): string =>
  [english, ...LANGUAGES.flatMap(({ classNames }) => classNames?.[list] ?? [])].join(' ')

const PREFIXES = withTranslations('prefixes', 'post entry article news blog story page meta content item').split(' ')
const compounds = (words: string): string =>
  words
    .split(' ')
    .flatMap((word) => [word, ...PREFIXES.map((prefix) => prefix + word)])
    .join(' ')

const WORDS: [number, string][] = [
  [Role.author, compounds(withTranslations('author', 'author authors byline bylines writer'))],
  [
    Role.author,
    withTranslations('signature', 'byl contributor contributors creator reporter journalist signature postedby'),
  ],
  [Role.author | Role.name, withTranslations('authorName', 'authorname')],
  [Role.author | Role.details, withTranslations('authorDetails', 'authorinfo authorbox authorlink submitted authored')],
  [Role.name, 'name names fn fullname username bigusername nickname'],
  [
    Role.about,
    'bio biography job jobtitle role position designation occupation description desc affiliation credentials',
  ],
  [Role.date, compounds(withTranslations('date', 'date time datetime timestamp timeago dateline'))],
  [
    Role.date | Role.published,
    'published pubdate publishdate publicationdate publisheddate datepublished posted postedon created',
  ],
  [Role.published, 'publish publication'],
  [Role.date | Role.modified, 'updated modified lastmod lastupdated lastmodified datemodified edited'],
  [Role.modified, 'update'],
  [Role.details, compounds('meta metadata info infos details')],
  [Role.title, compounds(withTranslations('title', 'title headline heading'))],
  [Role.content, 'content body prose entry post article story'],
  [Role.header, 'header masthead topbar'],
  [Role.footer, 'footer colophon copyright'],
  [Role.navigation, 'nav navbar navigation menu submenu megamenu breadcrumb breadcrumbs pagination pager toc'],
  [Role.sidebar, 'sidebar aside rail'],
  [Role.teaser, 'related relatedposts recommended recommendations recommend teaser teasers popular trending similar'],
  [Role.teaser, 'recent latest promo recirc recirculation outbrain taboola previous prev advert advertisement yarpp'],
  [Role.comment, withTranslations('comment', 'comment comments commentlist disqus')],
  [Role.comment, 'reply replies reviews testimonial testimonials pingback trackback'],
  [Role.caption, 'caption credit photographer figcaption'],
  [Role.overlay, 'cookie cookies consent gdpr modal popup dialog newsletter paywall onetrust noscript'],
  [Role.quote, 'infobox navbox references reflist footnotes bibliography citation'],
  [Role.logo, 'logo brand branding'],
  [Role.avatar, 'avatar gravatar userpic headshot icon emoji spinner loader sprite badge'],
  [Role.hero, 'hero featured feature lead leadmedia cover mainpic mainimage aufmacher'],
  [Role.captcha, 'captcha recaptcha turnstile'],
  // The word "ad" is left out, because it often occurs between the digits of a generated class name.
  [Role.advert, 'advert advertisement adslot adunit promoted promotedlink sponsored'],
  [Role.event, 'event events calendar countdown shipping delivery'],
]

/** A class that starts with a qualifier describes a state or a topic, not the element: `has-sidebar`, `tag-date`. */
const QUALIFIER = 1 << 30
const QUALIFIERS = 'has no with without is tag category enable disable show hide'

/** WordPress's `widget` is a box in a sidebar, but a page builder's `x-widget` can be any block. */
const SIDEBAR_IF_FIRST = QUALIFIER + 1

function tableOf(entries: readonly [number, string][]): NameTable {
  const rolesByWord = new Map<string, number>()
  for (const [roles, words] of entries) {
    for (const word of words.split(' ')) rolesByWord.set(word, (rolesByWord.get(word) ?? 0) | roles)
  }
  return new NameTable(rolesByWord)
}

const ROLES_OF_WORD = tableOf([...WORDS, [QUALIFIER, QUALIFIERS], [SIDEBAR_IF_FIRST, 'widget widgets']])

/**
 * Returns the roles suggested by the words in a class list or an id, in kebab-case, snake_case or camelCase. Each word
 * is hashed as its bytes are read, so no strings are allocated.
 */
export function rolesInNames(bytes: Uint8Array, start: number, end: number): number {
  let roles = 0
  let rolesOfName = 0
  let isFirstWord = true
  let isQualified = false
  let hash = 0
  let afterLowerCase = false
  for (let at = start; at <= end; at++) {
    const code = at < end ? (bytes[at] as number) : 0x20
    if (code >= 0x61 && code <= 0x7a) {
      hash = addToHash(hash, code)
      afterLowerCase = true
      continue
    }
    const isCapital = code >= 0x41 && code <= 0x5a
    if (hash !== 0 && (afterLowerCase || !isCapital)) {
      const found = ROLES_OF_WORD.get(hash)
      if (found < QUALIFIER) rolesOfName |= found
      else if (isFirstWord && found === QUALIFIER) isQualified = true
      else if (isFirstWord) rolesOfName |= Role.sidebar
      isFirstWord = false
      hash = 0
    }
    afterLowerCase = false
    if (isCapital) hash = addToHash(hash, code)
    else if (code <= 0x20) {
      if (!isQualified) roles |= rolesOfName
      rolesOfName = 0
      isFirstWord = true
      isQualified = false
    }
  }
  return roles
}
