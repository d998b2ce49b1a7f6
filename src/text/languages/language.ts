/**
 * Words and phrases, in lower case unless their note says "as written". A few signs spare listing every form:
 *
 * - `(a|b)` may stand there or not, and `[a|b]` must: `log( )in`, `page [not found|unavailable]`.
 * - `*` is any letters, and `…` any text. `<` and `>` are the edges of a word in Latin letters.
 * - `{word}`, `{number}`, `{dots}`, `{name}` (up to 30 characters) and `{Name}` (a word with a capital) are one such.
 * - `'` is either apostrophe. A backslash takes the meaning from a sign.
 *
 * The lists of all languages apply to every page, since pages mix languages and state theirs wrongly.
 */
export type Phrases = readonly string[]

interface DateWords {
  /** After a day's number: 3*rd*. */
  ordinalEndings: Phrases
  /** With its space, if it has one: 3rd *of* May. */
  beforeMonth: Phrases
  beforeYear: Phrases
  beforeTime: Phrases
  /** Right before the clock's time: *下午*3:05. */
  amMarkers: Phrases
  pmMarkers: Phrases
  /** Between a place and its date, as written: Bonn, *den* 3. Mai. */
  beforeDateline: Phrases
  /** Stems that say what the date after them is. */
  publishedLabels: Phrases
  modifiedLabels: Phrases
  /** Right before the date of the text as it now stands. It is the day of publication where no other is given. */
  asOfLabels: Phrases
  /** Right before a date that is not the page's: *member since*. */
  otherDateLabels: Phrases
  /** How a blog's closing sentence begins, as written: *This entry was posted*. */
  postscripts: Phrases
}

interface BylineWords {
  /** *By* Ada Moss. */
  bylinePrefixes: Phrases
  /** Those that also begin family names, and so count only after a credit's lead or in the middle of a line. */
  weakBylinePrefixes: Phrases
  /** Weak prefixes that count in lower case at the start of a line. */
  lowerCaseCredits: Phrases
  /** *Written* by. */
  creditOpeners: Phrases
  /** Any other words that the name follows, with their space. */
  creditPhrases: Phrases
  /** After the bracket at a wire story's end, as written. */
  wireCredits: Phrases
  /** Before a colon: *Author*: Ada Moss. */
  authorLabels: Phrases
  labelsWithoutColon: Phrases
  /** In scripts with no spaces: before a colon or a slash, and right before the name. */
  unspacedLabels: Phrases
  unspacedCredits: Phrases
  /** Credits after which a space parts two names. */
  creditsOfSpacedNames: Phrases
  /** A line to itself, with the name on the next. */
  authorHeadings: Phrases
  /** How `twitter:label1` begins where its value is the author. */
  authorFactLabels: Phrases
  /** The folder of authors' pages in an address. */
  authorPaths: Phrases
  /** Work other than the writing, and the word between it and the name: *Photo* *by*. */
  otherCredits: Phrases
  otherCreditPrefixes: Phrases
  /** Where the rest of a byline begins, as written. */
  afterNames: Phrases
  unspacedAfterNames: Phrases
  titlesAfterName: Phrases
  /** Between two names, as written. `and` also tells a list of authors from a name and its employer. */
  and: Phrases
  otherJoiners: Phrases
  /** Ada Moss *in* London. */
  beforePlace: Phrases
  /** As written: *About* Ada Moss, and Ada Moss *is a* writer. */
  biographyHeadings: Phrases
  biographyVerbs: Phrases
}

interface NameWords {
  jobTitles: Phrases
  /** As written, without a closing dot. */
  honorifics: Phrases
  /** Lower-case words inside a name: Ludwig *van* Beethoven. */
  particles: Phrases
  /** After a comma, and yet part of the name, as written. */
  nameSuffixes: Phrases
  /** Words that no name has, though a label or a button in title case may. */
  notInNames: Phrases
  /** What stands where nobody has put a name. */
  placeholderNames: Phrases
  /** As written. A site's name loses its legal form; these and `organisationWords` mark a firm. */
  legalForms: Phrases
  organisationWords: Phrases
  /** Whole credits that mean the publisher. */
  publisherNames: Phrases
}

interface PageWords {
  /** What a site's name may have and its host not. */
  articles: Phrases
  /** What a logo's text, a home link or a search engine's title has around the site's name. */
  mastheadWords: Phrases
  /** What follows the owner in a copyright line. */
  rightsReserved: Phrases
  /** Whole headings over the readers' comments. */
  commentHeadings: Phrases
  /** How a heading begins that stands over other pages, or over anything else that follows the main content. */
  relatedHeadings: Phrases
  /** In a short line that is the site's and not the content's: *share this*. */
  interfacePhrases: Phrases
  /** Whole titles that lose to any headline, and those that say nothing at all. */
  vagueTitles: Phrases
  emptyTitles: Phrases
  /** In a paragraph that is a notice, and no description. */
  boilerplate: Phrases
  /** How a note before the text begins: *For other uses*. */
  hatnotes: Phrases
  /** In the label of a fact. */
  readingTimeLabels: Phrases
  /** The link at an excerpt's end. */
  readMoreLinks: Phrases
}

/** Stems. A notice has a subject, a word on it, and speaks to the reader: "*Your* *browser* is *outdated*". */
interface NoticeWords {
  browserWords: Phrases
  outdatedWords: Phrases
  /** Of JavaScript or of cookies. */
  enableWords: Phrases
  cookieWords: Phrases
  consentWords: Phrases
  readerWords: Phrases
}

interface WallWords {
  /** Whole titles that ask for another browser, or for JavaScript. */
  browserTitles: Phrases
  ageTitles: Phrases
  ageTexts: Phrases
  agePaths: Phrases
  /** Whole titles of a bot check. */
  botTitles: Phrases
  /** In such a title: words that a site's own refusal has too, and words that leave no doubt. */
  ambiguousBotTitleWords: Phrases
  certainBotTitleWords: Phrases
  botTexts: Phrases
  consentTitles: Phrases
  /** Whole parts of a path. */
  consentPaths: Phrases
  loginTitles: Phrases
  loginPaths: Phrases
  /** Stems in the path of a page that is about signing in, and so is no wall. */
  accountPaths: Phrases
  /** Whole titles of a missing page and of any other failure, less `apologies`, `errorWords` and the status. */
  missingTitles: Phrases
  errorTitles: Phrases
  errorWords: Phrases
  apologies: Phrases
}

export type PhraseLists = DateWords & BylineWords & NameWords & PageWords & NoticeWords & WallWords

/** Plain words in class names, by what they mark. Those of English are the web's own, and stand in `roles.ts`. */
export type ClassNames = Partial<
  Record<'author' | 'signature' | 'authorName' | 'authorDetails' | 'date' | 'title' | 'comment' | 'prefixes', string[]>
>

/** All the words of one language. Any list may be left out. */
export interface Language extends Partial<PhraseLists> {
  /** BCP 47, in lower case. */
  tags: readonly [string, ...string[]]
  /** What pages write in place of the tag. */
  aliases?: readonly string[]
  /** What it was written in before UTF-8, the most usual first. */
  legacyEncodings?: readonly string[]
  /** Twelve, each with its forms between commas. Left out, they come from `Intl`, for pages in this language. */
  months?: readonly string[]
  /** Those of Iran's calendar. */
  solarMonths?: readonly string[]
  classNames?: ClassNames
}
