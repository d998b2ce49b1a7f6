import { words } from '../../../text/patterns.ts'
import { Role } from '../collect/roles.ts'
import { NameTable } from './names.ts'

export interface ElementKind {
  readonly name: string
  /** The kind's index in the table, which is used to count the open elements of each kind. */
  readonly id: number
  readonly isVoid: boolean
  /** Whether the element starts and ends a line of text. */
  readonly isBlock: boolean
  readonly isRawText: boolean
  /** Whether the element is allowed in the head, and so does not start the body. */
  readonly isMetadata: boolean
  /** Whether the collector reads the element's own attributes or content, as it does for `<meta>`. */
  readonly holdsEvidence: boolean
  readonly roles: number
  /** The open elements that this element's start tag closes (HTML §13.1.2.4, "Optional tags"). */
  readonly impliedEnds: readonly string[]
}

const VOID = words('area base br col embed hr img input link meta param source track wbr')
const BLOCK = words(`address article aside blockquote br button caption center dd details dialog div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol option p pre section select
  summary table tbody td tfoot th thead tr ul`)
/** The content of these elements is text up to their own end tag, even if it looks like markup. */
const RAW_TEXT = words('script style title textarea xmp iframe noembed noframes')
const EVIDENCE = words('meta link title script iframe img picture source video audio form input textarea base html')
const METADATA = words('html head base link meta title script style noscript template')
const OTHERS = words(`a abbr audio b bdi body cite code data del em font i ins label mark math picture q s small
  span strong sub sup svg time u video`)

const ROLES: Record<string, number> = {
  a: Role.link,
  article: Role.article,
  aside: Role.sidebar,
  blockquote: Role.quote,
  button: Role.overlay,
  dialog: Role.overlay,
  figcaption: Role.caption,
  footer: Role.footer,
  header: Role.header,
  label: Role.overlay,
  main: Role.main,
  nav: Role.navigation,
  noscript: Role.hidden,
  pre: Role.quote,
  select: Role.overlay,
  template: Role.hidden,
  time: Role.date,
}

const ENDS: Record<string, string[]> = {
  a: ['a'],
  dd: ['p', 'dd', 'dt'],
  dt: ['p', 'dd', 'dt'],
  li: ['p', 'li'],
  option: ['option'],
  td: ['p', 'td', 'th'],
  th: ['p', 'td', 'th'],
  tr: ['p', 'td', 'th', 'tr'],
}

function kindOf(name: string, id: number): ElementKind {
  const isBlock = BLOCK.includes(name)
  const endsParagraph = isBlock && !['br', 'button', 'select'].includes(name)
  return {
    name,
    id,
    isVoid: VOID.includes(name),
    isBlock,
    isRawText: RAW_TEXT.includes(name),
    isMetadata: METADATA.includes(name),
    holdsEvidence: EVIDENCE.includes(name),
    roles: /^h\d$/.test(name) ? Role.heading : (ROLES[name] ?? 0),
    impliedEnds: ENDS[name] ?? (endsParagraph ? ['p'] : []),
  }
}

const ALL = [...new Set(['', ...VOID, ...BLOCK, ...METADATA, ...OTHERS, ...RAW_TEXT])]
const KINDS = ALL.map(kindOf)
const IDS = new NameTable(new Map(ALL.map((name, id) => [name, id])))

export const KIND_COUNT: number = ALL.length

/** Looks up an element by the hash of its name. All unknown elements share one kind, whose `id` is 0. */
export const elementKind = (name: number): ElementKind => KINDS[IDS.get(name)] as ElementKind

export const kindNamed = (name: string): ElementKind => KINDS[ALL.indexOf(name)] as ElementKind
