import { hashLongWords, type PageAnalysis, type PassageContext, share } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import type { ElementBox, Passage } from './passages.ts'

/** The input from which one passage's features are computed. */
export interface FeatureInput {
  passage: Passage
  context: PassageContext
  branch: SpineBranch
  page: PageAnalysis
}

/** Each feature returns a value from about 0 to 1. */
export type Features<Of> = Record<string, (input: Of) => number | boolean | undefined>

/** Scales a value logarithmically, so that `top` becomes 1. */
const scaled = (value: number, top: number): number => Math.min(1.5, Math.log(1 + value) / Math.log(1 + top))

const TEXT_FEATURES: Features<FeatureInput> = {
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
  isInterfaceText: ({ passage }) => passage.traits.isInterfaceText,
  isNotice: ({ passage }) => passage.traits.isNotice,
  isRelatedOrCommentsHeading: ({ passage }) => passage.traits.isRelatedHeading || passage.traits.isCommentsHeading,
  isParagraph: ({ passage }) => passage.block.element.name === 'p',
  isHeading: ({ passage }) => passage.level > 0,
  isHeadline: ({ passage, page }) => passage === page.headline,
  isRepeat: ({ context }) => context.seenBefore > 0,
  copies: ({ context }) => scaled(context.copies.count - 1, 5),
  titleWords: ({ passage, page }) => {
    const words = hashLongWords(passage.text.slice(0, 100))
    let shared = 0
    for (const word of words) if (page.titleWords.has(word)) shared++
    return shared / (words.length + 2)
  },
}

function ancestorFeatures(name: 'group' | 'section' | 'region'): Features<FeatureInput> {
  const features: Record<string, (group: ElementBox, page: PageAnalysis) => number> = {
    LinkShare: ({ linkLength, length }) => share(linkLength, length),
    ProseShare: ({ prose }, { root }) => Math.sqrt(share(prose, root.prose)),
    MeanLength: ({ length, count }) => scaled(share(length, count) / 10, 30),
    Images: ({ images, count }) => Math.min(1, share(images * 2, count)),
  }
  return Object.fromEntries(
    Object.entries(features).map(([aspect, of]) => [name + aspect, ({ context, page }) => of(context[name], page)]),
  )
}

const inheritedMarksOf = ({ passage, page }: FeatureInput): number => page.inheritedMarks[passage.box.index] as number
const isNamedProse = ({ passage, page }: FeatureInput): boolean =>
  ((page.inheritedCues[passage.box.index] as number) & Cue.prose) !== 0
const proseFromHeadline = ({ context, page }: FeatureInput): number =>
  context.proseBefore - (page.contexts[page.headline?.index ?? 0] as PassageContext).proseBefore

const POSITION_FEATURES: Features<FeatureInput> = {
  ...ancestorFeatures('group'),
  ...ancestorFeatures('section'),
  ...ancestorFeatures('region'),
  groupSize: ({ context }) => scaled(context.group.count, 50),
  groupHasFields: ({ context: { group, section } }) => group.fields > 0 || (section.fields > 0 && section.count < 15),
  isInRow: ({ passage, page }) => page.isInRow[passage.block.index],
  peers: ({ context }) => scaled(context.peers.count - 1, 30),
  peersProseShare: ({ context, page }) => Math.sqrt(share(context.peers.prose, page.root.prose)),
  peersLinkShare: ({ context }) => share(context.peers.linkLength, context.peers.length),
  isInDensest: ({ passage, page }) => page.densest.contains(passage),
  isBeforeHeadline: ({ passage, page }) => page.headline && passage.index < page.headline.index,
  proseSinceHeadline: (input) => Math.max(0, share(proseFromHeadline(input), input.page.root.prose)),
  isCloseAfterHeadline: ({ passage, page }) =>
    page.headline && passage.index > page.headline.index && 4 / (3 + passage.index - page.headline.index),
  forkProseShare: ({ branch, page }) => share(branch.fork.prose, page.root.prose),
  forkLengthShare: ({ branch, page }) => share(branch.fork.length, page.root.length),
  position: ({ passage, page }) => passage.index / page.passages.length,
  isUnderRelatedHeading: ({ context }) => context.isUnderRelatedHeading,
  isAfterComments: ({ context, page }) => context.isAfterComments && !page.traits.isThread,
  isInMain: (input) => (inheritedMarksOf(input) & Mark.main) !== 0,
  isOutsideMain: (input) => !(inheritedMarksOf(input) & Mark.main) && Math.sqrt(input.page.declared.main),
  isInArticle: (input) => (inheritedMarksOf(input) & Mark.article) !== 0,
  isOutsideArticle: (input) => !(inheritedMarksOf(input) & Mark.article) && input.page.declared.article,
  isNamedProse,
  isOutsideNamedProse: (input) => !isNamedProse(input) && input.page.declared.prose,
  previousLength: ({ passage, page }) => scaled((page.passages[passage.index - 1]?.prose ?? 0) / 10, 50),
  nextLength: ({ passage, page }) => scaled((page.passages[passage.index + 1]?.prose ?? 0) / 10, 50),
  previousLinkShare: ({ passage, page }) => page.passages[passage.index - 1]?.linkShare,
  nextLinkShare: ({ passage, page }) => page.passages[passage.index + 1]?.linkShare,
  headingLinkShare: ({ context }) => context.heading?.linkShare,
}

const PAGE_FEATURES: Features<FeatureInput> = {
  pageIsArticle: ({ page }) => page.traits.isArticle,
  pageIsProduct: ({ page }) => page.traits.isProduct,
  pageIsThread: ({ page }) => page.traits.isThread,
  pageIsList: ({ page }) => page.traits.isList,
  pageProse: ({ page }) => scaled(page.root.prose / 500, 50),
  pageDensestShare: ({ page }) => share(page.densest.prose, page.root.prose),
}

export const FEATURES: Features<FeatureInput> = { ...TEXT_FEATURES, ...POSITION_FEATURES, ...PAGE_FEATURES }

/** The names of the features that come from a branch's cue and mark bits, in vector order. */
export const BRANCH_FEATURES: string[] = [
  ...Object.keys(Cue).map((name) => `named:${name}`),
  ...Object.keys(Mark).map((name) => `in:${name}`),
]
