// These rules remove the lines that a publisher puts in the text, but that are not part of what the author wrote.
import { comparisonKey } from '../../../text/clean.ts'
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'
import { Attribute } from '../../html/scan/names.ts'
import { isNamed } from '../tree/nodes.ts'
import type { PageAnalysis, PassageContext } from './analysis.ts'
import { dropClosingNotes } from './closing-notes.ts'
import { dropSecondCopies } from './copies.ts'
import { Mark } from './cues.ts'
import { dropHeader } from './header.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const POINTER = pattern('i')`^[\[(>»▶►→\s]*${anyPhrase('pointerLabels')}\s*(?:[:|>»–—]|-\s|$)`
/** Outside an article, these labels may be the author's own. */
const AMBIGUOUS_POINTER = /^\W*(?:see |more|recommended|watch|read\W*$|previously|earlier|voir|ver )/i
/** Matches the label before a link, in any language, or the bracket or arrow that sets the line off from the text. */
const ANY_LABEL = /^[^:|]{3,30}(?=:| \|)|^[[(>»▶►→👉]/u
const APPEAL = pattern('i')`${anyPhrase('appeals')}`
const LABEL = pattern('i')`^[-– ]*${anyPhrase('strayLabels')}[-–.: ]*$`
const PULL_QUOTE = /pull-?(?:quote|out)|quote-?(?:pull|box)/i
const MAX_LINE = 320
const MAX_LABEL = 60
const MIN_CARDS = 4
const MIN_HEADLINE_WORDS = 5
const STRUCTURE = Mark.pre | Mark.td | Mark.blockquote

/** Whether a line points to another story, as "Related: …" does. A manual's "See also" is part of the manual. */
function isPointer({ text, linkShare, index, boldShare, traits }: Passage, { page, kept }: Selection): boolean {
  const label = POINTER.exec(text)?.[0]
  const isAmbiguous = AMBIGUOUS_POINTER.test(label ?? '')
  if (!label || (isAmbiguous && !page.traits.mayBeArticle)) return false
  // On a front page, such a label is the title of one of its sections.
  const isAboveCards = page.passages[index + 1]?.level && (page.contexts[index + 1]?.peers.count ?? 0) >= MIN_CARDS
  if (label.length === text.length && !page.traits.mayBeArticle && isAboveCards) return false
  if (label.length === text.length) return !kept[index + 1] || (page.passages[index + 1]?.linkShare ?? 0) > 0.8
  return linkShare > 0.4 || (!isAmbiguous && boldShare > 0 && !traits.endsSentence && page.traits.isArticle)
}

/** Whether a line is mostly the linked headline of another page of the same site. */
function isLinkedHeadline({ block, linkShare, jumpShare, level }: Passage, { traits }: PageAnalysis): boolean {
  if (linkShare < 0.6 || jumpShare > 0 || level > 0 || block.count > 1 || block.element.name === 'li') return false
  const [link, another] = block.element.findAll(isNamed('a'))
  const href = link?.attribute(Attribute.href) ?? ''
  const isOwnSite = /^\/[^/]/.test(href) || href.split('/')[2] === traits.host
  return !another && isOwnSite && (link?.text.trim().split(' ').length ?? 0) >= MIN_HEADLINE_WORDS
}

/** Drops the linked headlines that interrupt an article, if they are set off or share their label with another. */
function dropLinkedHeadlines(chosen: readonly Passage[], { page, kept }: Selection): void {
  if (!page.traits.mayBeArticle || page.traits.isList) return
  const lines = chosen.filter((line) => isLinkedHeadline(line, page))
  const labels = lines.map(({ text, linkShare }) => (linkShare < 1 ? ANY_LABEL.exec(text)?.[0] : undefined))
  const counts = new Map<string | undefined, number>()
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1)
  for (const [at, { index }] of lines.entries()) {
    const label = labels[at]
    const isIntroduced = page.passages[index - 1]?.text.endsWith(':')
    if (label && !isIntroduced && (label.length < 3 || counts.get(label) !== 1)) kept[index] = false
  }
}

/** Drops each quotation that only repeats, in large type, a few words of a paragraph near it. */
function dropPullQuotes(chosen: readonly Passage[], selection: Selection): void {
  for (const [at, { box, block, text, length }] of chosen.entries()) {
    const mayBeQuote =
      selection.branchOf(box).marks & (Mark.blockquote | Mark.aside) || block.element.classContains('quote')
    if (!mayBeQuote || length < 30 || length > MAX_LINE) continue
    const isNamedSo = block.element.closest(({ classes }) => PULL_QUOTE.test(classes), 3) !== undefined
    if (!isNamedSo && !selection.page.traits.isArticle) continue
    const key = comparisonKey(text)
    const isSource = (other: Passage): boolean =>
      other.length >= length - 2 &&
      !(selection.branchOf(other.box).marks & (STRUCTURE | Mark.aside)) &&
      other.block !== block &&
      comparisonKey(other.text).includes(key)
    if (chosen.slice(Math.max(0, at - 8), at + 9).some(isSource)) selection.exclude(block)
  }
}

/** "Advertising" or "Font size" may be the author's own term, or one of a series of headings. */
function isStrayLabel({ text, length, level, boldShare, block, index }: Passage, page: PageAnalysis): boolean {
  if (length > MAX_LABEL || /^(?:li|dt|summary)$/.test(block.element.name) || !LABEL.test(text)) return false
  const { copies, peers } = page.contexts[index] as PassageContext
  return (level === 0 && boldShare < 0.8) || copies.count > 1 || peers.count === 1
}

/** An article may be about newsletters, so the line must also have a link, stand out, or end the text. */
function isAppeal({ text, linkShare, italicShare, boldShare, level }: Passage, isLast: boolean): boolean {
  return (
    (linkShare > 0 || (level === 0 && italicShare + boldShare > 0.8) || isLast) &&
    !/^["“„«]/.test(text) &&
    APPEAL.test(text)
  )
}

export function dropExtras(selection: Selection): void {
  const { page, kept } = selection
  const chosen = selection.keptPassages
  for (const [at, passage] of chosen.entries()) {
    const { index, length, box, block } = passage
    if (length > MAX_LINE || selection.branchOf(box).marks & STRUCTURE) continue
    const isItem = block.element.name === 'li'
    const isSmallPrint =
      passage.traits.isNotice && page.traits.mayBeArticle && (at < 2 || at >= chosen.length - 2) && chosen.length > 4
    if (
      isSmallPrint ||
      isStrayLabel(passage, page) ||
      (!isItem && chosen.length > 2 && isAppeal(passage, at >= chosen.length - 2))
    )
      kept[index] = false
    else if (isPointer(passage, selection)) {
      kept[index] = false
      for (let next = index + 1; passage.linkShare === 0 && (page.passages[next]?.linkShare ?? 0) > 0.8; next++)
        kept[next] = false
    }
  }
  dropLinkedHeadlines(chosen, selection)
  dropPullQuotes(chosen, selection)
  dropSecondCopies(selection)
  dropClosingNotes(selection)
  dropHeader(selection)
  // A heading at the very end has lost its section.
  for (const { index, level, block } of selection.keptPassages.slice(1).slice(-2).reverse()) {
    const hasMedia = [...selection.keptMedia].some(({ from }) => from > index)
    const isOneOfRow = page.passages[index - 1]?.block.path === block.path && !page.traits.isArticle
    if (level === 0 || hasMedia || isOneOfRow) break
    kept[index] = false
  }
}
