import { LANGUAGES } from '../../../text/languages/index.ts'
import { words } from '../../../text/patterns.ts'
import { Attribute, addToHash, hashOf, NameTable } from '../../html/scan/names.ts'
import type { PageSource } from '../../html/scan/source.ts'
import { containsWord } from '../../html/scan/tag.ts'
import { ValueCache } from '../../html/scan/value-cache.ts'
import { isElement, isHeading, type TreeElement } from '../tree/nodes.ts'

const COMMENTS = LANGUAGES.flatMap(({ classNames }) => classNames?.comment ?? []).join(' ')

/** Words in class names and ids, grouped by meaning. The groups are finer than a preview's roles. */
const WORDS = {
  subject: 'article entry post story blog news',
  body: 'content body text copy contents',
  /** A name with both a `subject` word and a `body` word also gets this cue. */
  prose: `prose markdown richtext rte wysiwyg articlebody articletext postbody postcontent entrycontent bodytext
    paragraph editor cooked hentry`,
  main: 'main primary maincontent',
  lead: 'intro lead lede standfirst summary abstract dek subtitle subheadline hero',
  byline: 'author authors byline bio writer contributor',
  details: 'meta metadata date time timestamp published posted updated postmeta',
  header: 'header masthead topbar',
  footer: 'footer colophon copyright contentinfo foot',
  navigation: `nav navbar navigation navi menu submenu megamenu breadcrumb breadcrumbs pagination pager dropdown prev
    previous next skip navbox`,
  contents: 'toc tableofcontents',
  sidebar: 'sidebar aside rail side secondary complementary',
  related: `related relatedposts recommended recommendations recommend popular trending similar recent latest recirc
    outbrain taboola yarpp upsell upsells crosssell more readmore suggested`,
  teaser: 'teaser teasers card cards tile excerpt preview',
  comment: `comment comments commentlist disqus respond pingback trackback ${COMMENTS}`,
  review: 'review reviews testimonial testimonials rating ratings',
  sharing: 'share sharing shares sharedaddy shariff social socials follow print like likes addtoany addthis',
  callToAction: 'newsletter subscribe subscription signup cta donate donation optin paywall register login contact',
  advert: 'ad ads advert advertisement advertising adsbygoogle promo promotion banner sponsor sponsored affiliate',
  overlay: 'cookie cookies consent gdpr modal popup dialog alertdialog onetrust drawer tooltip popover offcanvas',
  caption: 'caption credit credits figcaption gallery photo video',
  tags: 'tags tag categories category topics keywords taxonomy',
  controls: 'search filter filters facet facets sort cart toolbar form actions controls btn button tools',
  product: 'product products price pdp',
  description: 'description desc specs specification specifications features overview recipe',
  panel: 'faq faqs accordion tab tabs tabpanel collapse collapsible toggle spoiler',
  thread: 'message thread topic forum answer question reply discussion',
  member: 'signature user profile avatar reactions vote votes badge stats postprofile',
  notice: 'disclaimer disclosure legal notice alert error feedback',
  widget: 'widget widgets',
} as const

type Bits<Name extends string> = Record<Name, number>
const bitsFor = <Name extends string>(names: readonly Name[]): Bits<Name> =>
  Object.fromEntries(names.map((name, index) => [name, 1 << index])) as Bits<Name>

export const Cue: Bits<keyof typeof WORDS> = bitsFor(Object.keys(WORDS) as (keyof typeof WORDS)[])

const LANDMARKS = ['article', 'main', 'nav', 'aside', 'header', 'footer', 'form', 'noscript'] as const
const TAGS = [...LANDMARKS, 'figure', 'figcaption', 'blockquote', 'li', 'td', 'pre', 'button'] as const

/** Bit flags for what an element's tag and attributes state. */
export const Mark = bitsFor([...TAGS, 'hidden', 'ariaHidden', 'hiddenByClass'])

const MARK_OF_TAG = new Map<string, number>([
  ...TAGS.map((name): [string, number] => [name, Mark[name]]),
  ['label', Mark.button],
  ['dialog', Mark.hidden],
  ['th', Mark.td],
])
const MARK_OF_ROLE = new Map([
  ['main', Mark.main],
  ['navigation', Mark.nav],
  ['complementary', Mark.aside],
  ['contentinfo', Mark.footer],
  ['button', Mark.button],
])

/** A class that starts with a qualifier describes a state or a topic, not the element: `has-sidebar`. */
const QUALIFIERS = 'has no with without is tag category enable disable'
const QUALIFIER = 1 << 30
const ARIA_HIDDEN = hashOf('aria-hidden')
const isNaming = (name: number): boolean =>
  name === Attribute.class ||
  name === Attribute.id ||
  name === Attribute.role ||
  name === Attribute.itemprop ||
  name === Attribute.testId
const HIDING_STYLE = /display:\s*none|visibility:\s*hidden|(?:^|[\s;])left:\s*-\d{4,}px/i
const HIDING_CLASS =
  /(?:^|\s)(?:(?:[\w-]*[-_])?(?:sr-only|screen-?reader-?(?:text|only)?|a11y-?(?:hidden|only|text)|assistive-text|show-for-sr|material-(?:icons|symbols)(?:-\w+)?|visually-?hidden|visible-sr|offscreen)|hidden|hide|d-none|(?:element-)?invisible|noprint)(?:\s|$)/i
/** Utility classes can hide an element on a phone and show it again on a wider screen: `hidden md:block`. */
const SHOWN_WHEN_WIDE = /(?:^|\s)(?:(?:sm|md|lg|xl):|d-(?:sm|md|lg|xl)-)(?:block|flex|grid|inline|table)/
/** To save time, a class is decoded and tested against `HIDING_CLASS` only if it has one of these words. */
const HIDING_WORDS =
  'sr reader screenreader offscreen visuallyhidden hidden hide none invisible noprint assistive material'

function tableOf(entries: [number, string][]): NameTable {
  const bits = new Map<string, number>()
  for (const [bit, list] of entries) for (const word of words(list)) bits.set(word, (bits.get(word) ?? 0) | bit)
  return new NameTable(bits)
}

const MAY_BE_HIDDEN = 1 << 31
const CUES_OF_WORD = tableOf([
  ...Object.values(WORDS).map((list, index): [number, string] => [1 << index, list]),
  [QUALIFIER, QUALIFIERS],
  [MAY_BE_HIDDEN, HIDING_WORDS],
])

function cuesOfName(cues: number, wordCount: number, first: number): number {
  if (first & QUALIFIER && wordCount > 1) return 0
  return cues & Cue.subject && cues & Cue.body ? cues | Cue.prose : cues
}

/** Names may be kebab-case, snake_case or camelCase. */
function cuesInNames(bytes: Uint8Array, start: number, end: number): number {
  let all = 0
  let ofName = 0
  let first = 0
  let wordCount = 0
  let hash = 0
  let wasLowerCase = false
  for (let at = start; at <= end; at++) {
    const code = at < end ? (bytes[at] as number) : 0x20
    const isLowerCase = code >= 0x61 && code <= 0x7a
    const isCapital = code >= 0x41 && code <= 0x5a
    if (hash !== 0 && !isLowerCase && (wasLowerCase || !isCapital)) {
      ofName |= CUES_OF_WORD.get(hash)
      if (wordCount++ === 0) first = ofName
      hash = 0
    }
    wasLowerCase = isLowerCase
    if (isLowerCase || isCapital) hash = addToHash(hash, code)
    else if (code <= 0x20) {
      all |= cuesOfName(ofName, wordCount, first)
      ofName = wordCount = first = 0
    }
  }
  return all
}

export interface ElementSignals {
  cues: number
  marks: number
  /** A hash of the tag and the first class. Repeated elements, such as the posts of a thread, share it. */
  shape: number
}

function shapeOfClass(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0
  for (let at = start; at < end && (bytes[at] as number) > 0x20; at++) {
    if ((bytes[at] as number) > 0x39) hash = addToHash(hash, bytes[at] as number)
  }
  return hash
}

/** Whether an id is made from the words of a heading, such as `related-work`. It then names a topic and not a role. */
function isSlugOfHeading(element: TreeElement): boolean {
  const heading = isHeading(element) ? element : element.nodes.slice(0, 3).filter(isElement).find(isHeading)
  if (!heading) return false
  const letters = (text = ''): string => text.toLowerCase().replace(/[^a-z]/g, '')
  const id = element.attribute(Attribute.id) ?? ''
  return (heading === element || /[-_]/.test(id)) && letters(id).endsWith(letters(heading.shortText(200)) || '-')
}

const isHidingStyle = (source: PageSource, start: number, end: number): boolean =>
  (containsWord(source.bytes, start, end, 'none') ||
    containsWord(source.bytes, start, end, 'hidden') ||
    containsWord(source.bytes, start, end, '999')) &&
  HIDING_STYLE.test(source.decode(start, end))

/** A page repeats its class names, so their cues are memoized. */
export const createCueCache = ({ attributes }: TreeElement): ValueCache =>
  new ValueCache(attributes.source, cuesInNames)

/** Without `cache`, names are not read. That suits code, whose many class names are only a highlighter's. */
export function readSignals(element: TreeElement, cache: ValueCache | undefined): ElementSignals {
  const { name, attributes } = element
  const { entries, source } = attributes
  let cues = 0
  let marks = MARK_OF_TAG.get(name) ?? 0
  let shape = name.length * 961 + (name.charCodeAt(0) || 0) * 31 + (name.charCodeAt(1) || 0)
  for (let at = element.attributesStart; at < element.attributesEnd; at += 3) {
    const attribute = entries[at] as number
    const start = entries[at + 1] as number
    const end = entries[at + 2] as number
    const named = cache && isNaming(attribute) ? cache.get(start, end) : 0
    if (named && !(attribute === Attribute.id && isSlugOfHeading(element))) cues |= named
    if (attribute === Attribute.class) shape ^= shapeOfClass(source.bytes, start, end)
    else if (attribute === Attribute.role) marks |= MARK_OF_ROLE.get(source.decode(start, end)) ?? 0
    else if (attribute === Attribute.hidden) marks |= Mark.hidden
    else if (attribute === Attribute.style && isHidingStyle(source, start, end)) marks |= Mark.hidden
    else if (attribute === ARIA_HIDDEN && end - start === 'true'.length) marks |= Mark.ariaHidden
  }
  if (cues & MAY_BE_HIDDEN && HIDING_CLASS.test(element.classes) && !SHOWN_WHEN_WIDE.test(element.classes))
    marks |= Mark.hiddenByClass
  return { cues: cues & ~(QUALIFIER | MAY_BE_HIDDEN), marks, shape }
}
