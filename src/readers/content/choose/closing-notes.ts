// These rules remove what a publisher adds after the last line of an article.
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'
import { Cue, Mark } from './cues.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const NOTE = pattern('i')`^[\s([*—–-]*(?:©|${anyPhrase('closingNotes', 'postscripts')})`
const WIRE_CREDIT = pattern('u')`^\(?${anyPhrase('wireCredits')} \p{Lu}`
const TAGS = pattern('i')`^${anyPhrase('tagLabels')}\s*(?::|$)`
const AUTHOR_HEADING = pattern('i')`^${anyPhrase('authorHeadings')}:?$`
const BIOGRAPHY = pattern()`^\W*((?:[A-Z\xc0-\xde]\S* ){1,3}[A-Z\xc0-\xde][^\s,]*)(?:, [^,]{1,20},)? ${anyPhrase('biographyVerbs')} `
const JOB = pattern('i')`\b${anyPhrase('jobTitles')}\b`

const MAX_PASSAGES = 8
const MAX_NOTE_LENGTH = 500
/** The notes are a small part of an article. More than this share is the author's own text. */
const MAX_SHARE = 0.3
const MAX_BYLINE_DISTANCE = 15

/** An article may end on a sentence about someone, so a biography must also be the author's or be set apart. */
function isBiography({ text, italicShare, box, index }: Passage, selection: Selection): boolean {
  const name = BIOGRAPHY.exec(text)?.[1]
  if (!name || !JOB.test(text.slice(0, 160))) return false
  const { passages, headline } = selection.page
  const start = headline?.index ?? 0
  const isInByline = passages
    .slice(Math.max(0, start - 2), Math.min(index, start + MAX_BYLINE_DISTANCE))
    .some((line) => line !== headline && line.length < 80 && !line.traits.endsSentence && line.text.includes(name))
  const isSubject = headline?.text.includes(name) === true
  return !isSubject && (isInByline || italicShare > 0.6 || (selection.branchOf(box).cues & Cue.byline) !== 0)
}

/** Drops the credits, tags, copyright lines, disclaimers and biographies at the end of an article. */
export function dropClosingNotes(selection: Selection): void {
  const { page, kept } = selection
  const { mayBeArticle, isProduct, isList } = page.traits
  if (!mayBeArticle && (isProduct || isList)) return
  const chosen = selection.keptPassages
  const lengthOf = (passages: Passage[]): number => passages.reduce((sum, { length }) => sum + length, 0)
  const limit = lengthOf(chosen) * MAX_SHARE
  const last = chosen.slice(1).slice(-MAX_PASSAGES)
  // The walk goes backwards, so that it knows how much of the author's text comes after each line.
  let textAfter = 0
  for (const [at, passage] of [...last.entries()].reverse()) {
    const { text, length, index, level, linkShare, box } = passage
    const rest = last.slice(at)
    if (selection.branchOf(box).marks & (Mark.pre | Mark.td | Mark.blockquote)) return
    const opensBiography = AUTHOR_HEADING.test(text) && text.includes(' ')
    if (opensBiography && lengthOf(rest) < limit && rest.filter((each) => each.level > 0).length <= 2) {
      for (const each of rest) kept[each.index] = false
      textAfter = 0
      continue
    }
    const isTags = TAGS.test(text) && (linkShare > 0.3 || (length < 20 && mayBeArticle))
    const isNote =
      isTags ||
      (length < MAX_NOTE_LENGTH && level === 0 && (NOTE.test(text) || WIRE_CREDIT.test(text))) ||
      isBiography(passage, selection)
    if (isNote && textAfter < MAX_NOTE_LENGTH / 2) kept[index] = false
    else textAfter += length
    if (isTags) for (const tag of rest) if (tag.linkShare > 0.8 && tag.length < 40) kept[tag.index] = false
  }
}
