import { longWords, type PageAnalysis, type PassageContext, share } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import type { ElementBox, Passage } from './passages.ts'

/** One passage, as the features see it. */
export interface FeatureInput {
  passage: Passage
  place: PassageContext
  branch: SpineBranch
  page: PageAnalysis
}

/** Each gives about 0 to 1. */
export type Features<Of> = Record<string, (subject: Of) => number | boolean | undefined>

/** 1 at `top`, and growing ever more slowly. */
const scaled = (value: number, top: number): number => Math.min(1.5, Math.log(1 + value) / Math.log(1 + top))

const OF_WORDS: Features<FeatureInput> = {
  length: ({ passage }) => scaled(passage.length / 10, 50),
  isShort: ({ passage }) => passage.length < 25,
  linkShare: ({ passage }) => passage.linkShare,
  jumpShare: ({ passage }) => passage.jumpShare,
  boldShare: ({ passage }) => passage.boldShare,
  italicShare: ({ passage }) => passage.italicShare,
  digitShare: ({ passage }) => Math.min(1, passage.traits.digitShare * 3),
  capitalShare: ({ passage }) => Math.min(1, passage.traits.capitalShare * 3),
  stops: ({ passage }) => scaled(passage.traits.stops, 10),
  endsSentence: ({ passage }) => passage.traits.endsSentence,
  endsInDots: ({ passage }) => passage.traits.endsInDots,
  hasPrice: ({ passage }) => passage.traits.hasPrice,
  hasSeparator: ({ passage }) => passage.traits.hasSeparator,
  hasCopyright: ({ passage }) => passage.traits.hasCopyright,
  isFurniture: ({ passage }) => passage.traits.isInterfaceText,
  isNotice: ({ passage }) => passage.traits.isNotice,
  headsOthers: ({ passage }) => passage.traits.isRelatedHeading || passage.traits.isCommentsHeading,
  isParagraph: ({ passage }) => passage.block.element.name === 'p',
  isHeading: ({ passage }) => passage.level > 0,
  isHeadline: ({ passage, page }) => passage === page.headline,
  isRepeat: ({ place }) => place.seenBefore > 0,
  copies: ({ place }) => scaled(place.copies.count - 1, 5),
  titleWords: ({ passage, page }) => {
    const words = longWords(passage.text.slice(0, 200))
    return words.filter((word) => page.titleWords.has(word)).length / (words.length + 2)
  },
}

function ofGroup(name: 'group' | 'section' | 'region'): Features<FeatureInput> {
  const features: Record<string, (group: ElementBox, page: PageAnalysis) => number> = {
    LinkShare: ({ linkLength, length }) => share(linkLength, length),
    ProseShare: ({ prose }, { root: whole }) => Math.sqrt(share(prose, whole.prose)),
    MeanLength: ({ length, count }) => scaled(share(length, count) / 10, 30),
    Images: ({ images, count }) => Math.min(1, share(images * 2, count)),
  }
  return Object.fromEntries(
    Object.entries(features).map(([aspect, of]) => [name + aspect, ({ place, page }) => of(place[name], page)]),
  )
}

const marksAround = ({ passage, page }: FeatureInput): number => page.inheritedMarks[passage.box.index] as number
const isNamedProse = ({ passage, page }: FeatureInput): boolean =>
  ((page.inheritedCues[passage.box.index] as number) & Cue.prose) !== 0
const proseFromHeadline = ({ place, page }: FeatureInput): number =>
  place.proseBefore - (page.contexts[page.headline?.index ?? 0] as PassageContext).proseBefore

const OF_PLACE: Features<FeatureInput> = {
  ...ofGroup('group'),
  ...ofGroup('section'),
  ...ofGroup('region'),
  groupSize: ({ place }) => scaled(place.group.count, 50),
  groupHasFields: ({ place: { group, section } }) => group.fields > 0 || (section.fields > 0 && section.count < 15),
  isInRow: ({ passage, page }) => page.isInRow[passage.block.index],
  peers: ({ place }) => scaled(place.peers.count - 1, 30),
  peersProseShare: ({ place, page }) => Math.sqrt(share(place.peers.prose, page.root.prose)),
  peersLinkShare: ({ place }) => share(place.peers.linkLength, place.peers.length),
  isInDensest: ({ passage, page }) => page.densest.contains(passage),
  isBeforeHeadline: ({ passage, page }) => page.headline && passage.index < page.headline.index,
  proseSinceHeadline: (subject) => Math.max(0, share(proseFromHeadline(subject), subject.page.root.prose)),
  isCloseAfterHeadline: ({ passage, page }) =>
    page.headline && passage.index > page.headline.index && 4 / (3 + passage.index - page.headline.index),
  forkProseShare: ({ branch, page }) => share(branch.fork.prose, page.root.prose),
  forkLengthShare: ({ branch, page }) => share(branch.fork.length, page.root.length),
  position: ({ passage, page }) => passage.index / page.passages.length,
  isUnderOthers: ({ place }) => place.isUnderRelatedHeading,
  isAfterComments: ({ place, page }) => place.isAfterComments && !page.traits.isThread,
  isInMain: (subject) => (marksAround(subject) & Mark.main) !== 0,
  isOutsideMain: (subject) => !(marksAround(subject) & Mark.main) && Math.sqrt(subject.page.declared.main),
  isInArticle: (subject) => (marksAround(subject) & Mark.article) !== 0,
  isOutsideArticle: (subject) => !(marksAround(subject) & Mark.article) && subject.page.declared.article,
  isNamedProse,
  isOutsideNamedProse: (subject) => !isNamedProse(subject) && subject.page.declared.prose,
  previousLength: ({ passage, page }) => scaled((page.passages[passage.index - 1]?.prose ?? 0) / 10, 50),
  nextLength: ({ passage, page }) => scaled((page.passages[passage.index + 1]?.prose ?? 0) / 10, 50),
  previousLinkShare: ({ passage, page }) => page.passages[passage.index - 1]?.linkShare,
  nextLinkShare: ({ passage, page }) => page.passages[passage.index + 1]?.linkShare,
  headingLinkShare: ({ place }) => place.heading?.linkShare,
}

const OF_PAGE: Features<FeatureInput> = {
  pageIsArticle: ({ page }) => page.traits.isArticle,
  pageIsProduct: ({ page }) => page.traits.isProduct,
  pageIsThread: ({ page }) => page.traits.isThread,
  pageIsList: ({ page }) => page.traits.isList,
  pageProse: ({ page }) => scaled(page.root.prose / 500, 50),
  pageDensestShare: ({ page }) => share(page.densest.prose, page.root.prose),
}

export const FEATURES: Features<FeatureInput> = { ...OF_WORDS, ...OF_PLACE, ...OF_PAGE }

/** The names of the features that are the bits of a branch, in their order. */
export const BRANCH_FEATURES: string[] = [
  ...Object.keys(Cue).map((name) => `named:${name}`),
  ...Object.keys(Mark).map((name) => `in:${name}`),
]
