/**
 * A list of words and phrases. They are in lower case, unless the list is marked as case-sensitive. A small pattern
 * syntax avoids listing every form:
 *
 * - `(a|b)` is an optional group, and `[a|b]` is a required one: `log( )in`, `page [not found|unavailable]`.
 * - `*` matches any letters, and `…` matches any text.
 * - `<` and `>` match the start and the end of a word in the Latin script.
 * - `{word}`, `{number}` and `{dots}` match one word, one number and any trailing dots.
 * - `{name}` matches up to 30 characters, and `{Name}` matches one capitalised word.
 * - `'` matches a straight or a curly apostrophe.
 * - A backslash escapes the next character.
 *
 * The lists of all languages apply to every page, because pages mix languages and often declare the wrong one. In the
 * examples below, the phrase is in italics.
 */
export type Phrases = readonly string[]

interface DateWords {
  /** Endings of a day's number: 3*rd*. */
  ordinalEndings: Phrases
  /** Words between the day and the month, including any space after them: 3rd *of* May. */
  beforeMonth: Phrases
  /** Words between the month and the year: 3 de mayo *de* 2026. */
  beforeYear: Phrases
  /** Words between the date and the time: 3 May 2026 *at* 9:05. */
  beforeTime: Phrases
  /** Words for "a.m." that come right before the time: *午前*9:05. */
  amMarkers: Phrases
  /** Words for "p.m." that come right before the time: *下午*3:05. */
  pmMarkers: Phrases
  /** Words between the place and the date in a dateline: Bonn, *den* 3. Mai. Case-sensitive. */
  beforeDateline: Phrases
  /** Word stems that label the publication date. */
  publishedLabels: Phrases
  /** Word stems that label the date of the last change. */
  modifiedLabels: Phrases
  /** Labels for the date of the text's current version. It is also the publication date if the page has no other. */
  asOfLabels: Phrases
  /** Labels for a date that is not the page's own: *member since*. */
  otherDateLabels: Phrases
  /** The first words of a blog post's closing sentence: *This entry was posted*. Case-sensitive. */
  postscripts: Phrases
}

interface BylineWords {
  /** Words that introduce the author: *By* Ada Moss. */
  bylinePrefixes: Phrases
  /** Prefixes that may also be part of a name. They count only after `creditOpeners` or in the middle of a line. */
  weakBylinePrefixes: Phrases
  /** Weak prefixes that also count at the start of a line, if they are in lower case there: *di* Ada Moss. */
  lowerCaseCredits: Phrases
  /** Words that may come before a prefix: *Written* by. */
  creditOpeners: Phrases
  /** Any other phrases that introduce the author, including the space after them. */
  creditPhrases: Phrases
  /** The credit in brackets that ends a wire story: (*Reporting by* Ada Moss). Case-sensitive. */
  wireCredits: Phrases
  /** Labels that need a colon: *Author*: Ada Moss. */
  authorLabels: Phrases
  /** Labels that need no colon: *Autorin* Ada Moss. */
  labelsWithoutColon: Phrases
  /** Labels in scripts without spaces that need a separator, such as a colon or a slash: *作者*：林海. */
  unspacedLabels: Phrases
  /** Credits in scripts without spaces that the name follows directly: *记者*林海. */
  unspacedCredits: Phrases
  /** Credits after which a space separates two names, instead of the parts of one name. */
  creditsOfSpacedNames: Phrases
  /** Labels that may fill a line, with the name on the next line. */
  authorHeadings: Phrases
  /** The first words of a `twitter:label1` tag whose value is the author. */
  authorFactLabels: Phrases
  /** URL path segments under which authors have their pages. */
  authorPaths: Phrases
  /** Words that credit work other than writing: *Photo* by Bo Reed. */
  otherCredits: Phrases
  /** Words between such a credit and the name: Photo *by* Bo Reed. */
  otherCreditPrefixes: Phrases
  /** Words that end the names in a byline: Ada Moss *on* 3 May. Case-sensitive. */
  afterNames: Phrases
  /** Like `afterNames`, for scripts without spaces. */
  unspacedAfterNames: Phrases
  /** Job titles that follow the name: 김바다 *기자*. */
  titlesAfterName: Phrases
  /** The word "and". It also tells a list of authors from a name followed by an employer. Case-sensitive. */
  and: Phrases
  /** Other words that join two names: Ada Moss *with* Bo Reed. Case-sensitive. */
  otherJoiners: Phrases
  /** Words between a name and a place: Ada Moss *in* London. */
  beforePlace: Phrases
  /** The first words of the heading of a biography: *About* Ada Moss. Case-sensitive. */
  biographyHeadings: Phrases
  /** Words that follow the name at the start of a biography: Ada Moss *is a* writer. Case-sensitive. */
  biographyVerbs: Phrases
}

interface NameWords {
  jobTitles: Phrases
  /** Titles before a name, without their final dot: *Dr*. Case-sensitive. */
  honorifics: Phrases
  /** Lower-case words inside a name: Ludwig *van* Beethoven. */
  particles: Phrases
  /** Suffixes that belong to the name although they follow a comma: Ada Moss, *Jr.* Case-sensitive. */
  nameSuffixes: Phrases
  /** Words that never occur in a name, but may occur in a title-case label or button. */
  notInNames: Phrases
  /** Default values that appear when nobody has entered a name. */
  placeholderNames: Phrases
  /** Legal forms such as *Ltd*. They mark a company, and are removed from a site name. Case-sensitive. */
  legalForms: Phrases
  /** Other words that mark a name as an organisation's. */
  organisationWords: Phrases
  /** Whole credits that stand for the publisher: *Redaktion*. */
  publisherNames: Phrases
}

interface PageWords {
  /** Grammatical articles, which a site name may have although its host does not: *The* Lantern. */
  articles: Phrases
  /** Words around the site name in a logo's text, a home link or the title of the site's search: Lantern *logo*. */
  mastheadWords: Phrases
  /** Words that follow the owner in a copyright line. */
  rightsReserved: Phrases
  /** Whole headings of a comments section. */
  commentHeadings: Phrases
  /** The first words of a heading above links to other pages, or above anything else that follows the main content. */
  relatedHeadings: Phrases
  /** Phrases that mark a short line as part of the site's interface: *share this*. */
  interfacePhrases: Phrases
  /** Labels, without their colon, before a link to another story in the middle of an article: *Read more*: … */
  pointerLabels: Phrases
  /** Phrases that ask the reader to subscribe, to follow or to donate: *sign up for our newsletter*. */
  appeals: Phrases
  /** Whole lines that are left over from an advertisement or a widget in an article: *Advertisement*. */
  strayLabels: Phrases
  /** The first words of a credit, a disclaimer or a contact line after an article: *Additional reporting by*. */
  closingNotes: Phrases
  /** Labels, without their colon, before an article's tags: *Filed under*. */
  tagLabels: Phrases
  /** Whole titles that are used only if the page has no other headline: *Welcome*. */
  vagueTitles: Phrases
  /** Whole titles that say nothing about the page: *Untitled*. */
  emptyTitles: Phrases
  /** Phrases that mark a paragraph as a standard notice, which is no use as a description. */
  boilerplate: Phrases
  /** Words that open a post by greeting its readers: *Hi*, all! */
  greetings: Phrases
  /** Whole clauses that may follow a greeting and say no more than it does: *hope you are well*. */
  pleasantries: Phrases
  /** Phrases with which a site advertises itself: *free shipping*. */
  salesPhrases: Phrases
  /** Whole labels of a paid post: *Promoted*. */
  promotedLabels: Phrases
  /** The first words of a note above an article: *For other uses*. */
  hatnotes: Phrases
  /** Words in the label of a fact that gives the reading time. */
  readingTimeLabels: Phrases
  /** The text of the link that ends an excerpt: *Read more*. */
  readMoreLinks: Phrases
}

/**
 * Word stems for recognising a notice. A notice names a subject, says something about it and addresses the reader:
 * "*Your* *browser* is *outdated*".
 */
interface NoticeWords {
  /** Words for a browser. */
  browserWords: Phrases
  /** Words that call a browser old or unsupported. */
  outdatedWords: Phrases
  /** Words about enabling JavaScript or cookies. */
  enableWords: Phrases
  /** Words for cookies. */
  cookieWords: Phrases
  /** Words about using or accepting cookies. */
  consentWords: Phrases
  /** Words that address the reader. */
  readerWords: Phrases
}

interface WallWords {
  /** Whole titles that ask for another browser, or for JavaScript. */
  browserTitles: Phrases
  /** Whole titles of an age check. */
  ageTitles: Phrases
  /** Phrases in the text of an age check. */
  ageTexts: Phrases
  /** Whole path segments in the URL of an age check. */
  agePaths: Phrases
  /** Whole titles of a bot check. */
  botTitles: Phrases
  /** Words in the title of a bot check that a site's ordinary refusal may have too: *denied*. */
  ambiguousBotTitleWords: Phrases
  /** Words in the title of a bot check that leave no doubt: *not a bot*. */
  certainBotTitleWords: Phrases
  /** Phrases in the text of a bot check. */
  botTexts: Phrases
  /** Whole titles of a consent page. */
  consentTitles: Phrases
  /** Whole path segments in the URL of a consent page. */
  consentPaths: Phrases
  /** Whole titles of a login page. */
  loginTitles: Phrases
  /** Whole path segments in the URL of a login page. */
  loginPaths: Phrases
  /** Word stems in the path of a page that is itself about signing in. A login form there is not a wall. */
  accountPaths: Phrases
  /** Whole titles of a missing page. Any `apologies`, `errorWords` and status code are matched separately. */
  missingTitles: Phrases
  /** Like `missingTitles`, for any other failure. */
  errorTitles: Phrases
  /** Words for "error" that come before a status code: *Error* 404. */
  errorWords: Phrases
  /** Words that may open the title of an error page: *Oops*. */
  apologies: Phrases
}

export type PhraseLists = DateWords & BylineWords & NameWords & PageWords & NoticeWords & WallWords

/**
 * Plain words that occur in CSS class names, grouped by what they mark. The English words are in `roles.ts`, because
 * sites in every language use them. `prefixes` are words that start a compound class name, such as `artikel` in
 * `artikeldatum`.
 */
export type ClassNames = Partial<
  Record<'author' | 'signature' | 'authorName' | 'authorDetails' | 'date' | 'title' | 'comment' | 'prefixes', string[]>
>

/** All the words of one language. Any list may be left out. */
export interface Language extends Partial<PhraseLists> {
  /** The language's BCP 47 tags, in lower case. */
  tags: readonly [string, ...string[]]
  /** Names and codes that pages use instead of a tag. */
  aliases?: readonly string[]
  /** The encodings that the language used before UTF-8, most common first. */
  legacyEncodings?: readonly string[]
  /**
   * The twelve months, each as a comma-separated list of its forms. If this is left out, the names come from `Intl` and
   * are recognised only on pages in this language.
   */
  months?: readonly string[]
  /** The months of Iran's Solar Hijri calendar. */
  solarMonths?: readonly string[]
  classNames?: ClassNames
}
