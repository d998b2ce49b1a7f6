import * as v from 'valibot'
import { FIELD_NAMES } from '../preview.ts'
import { aFunction, listOf, type OptionTable, wholeNumber } from './spec.ts'

export type Decode = (bytes: Uint8Array) => string

const INCLUDES = ['raw', 'body', 'sources', 'probe', 'screenshot', 'content', 'colors', 'facts'] as const

export const readingOptions = {
  /**
   * The only fields to extract, such as `['title', 'image']`. This lets Descry stop reading the page sooner. You always
   * get `kind`, `title` and `siteName`.
   */
  fields: {
    schema: v.optional(listOf(v.picklist(FIELD_NAMES))),
    about: 'Extract only these fields, and stop reading once they are known',
    expects: `a list of names from ${FIELD_NAMES.join(', ')}`,
    text: 'list',
    setBy: 'caller',
  },
  /**
   * Optional parts of the preview, which cost extra time or requests.
   * - `'content'`: the main content, as text and Markdown.
   * - `'facts'`: facts from the site's API.
   * - `'sources'`: the source of each field, and the rejected values.
   * - `'raw'`: every tag, link and response header, unfiltered.
   * - `'body'`: the decoded HTML.
   * - `'probe'`: the real type and size of the image, icon, video and audio.
   * - `'screenshot'`: a screenshot, if the link has no image.
   * - `'colors'`: the main colours of the image and the icon.
   */
  include: {
    schema: v.optional(listOf(v.picklist(INCLUDES)), []),
    about: `Optional parts to add: ${INCLUDES.join(', ')}`,
    expects: `a list of names from ${INCLUDES.join(', ')}`,
    text: 'list',
    setBy: 'caller',
  },
  /** Overrides the page's encoding. Pass a label such as `'shift_jis'`, or a function that decodes bytes to text. */
  charset: {
    schema: v.optional(v.union([v.pipe(v.string(), v.nonEmpty()), aFunction<Decode>()])),
    about: 'Read the page in this encoding, whatever it declares',
    expects: 'an encoding label such as "shift_jis", or a function from bytes to text',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * The maximum length of `description`, in characters. A longer description is truncated.
   * @defaultValue 750
   */
  maxDescriptionLength: {
    schema: v.optional(wholeNumber(1, 100_000), 750),
    about: 'Truncate the description to this many characters',
    expects: 'a whole number from 1 to 100000',
    text: 'number',
    setBy: 'caller',
  },
  /**
   * Rewrites `http:` image and icon URLs to `https:`.
   * @defaultValue false
   */
  httpsImages: {
    schema: v.optional(v.boolean(), false),
    about: 'Rewrite http: image and icon URLs to https:',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /** Maps author or channel names to site names. If a preview's author is listed, `siteName` gets the mapped value. */
  siteNames: {
    schema: v.optional(v.record(v.string(), v.string()), {}),
    about: 'Map an author or channel name to the site name to report',
    expects: 'an object that maps author or channel names to site names',
    text: 'pairs',
    setBy: 'caller',
  },
} satisfies OptionTable

/** The options that `previewText` has beyond those of `preview`. */
export const textOptions = {
  /**
   * Reads the text as Markdown, and skips links in code spans and code blocks.
   * @defaultValue false
   */
  markdown: {
    schema: v.optional(v.boolean(), false),
    about: 'Read the text as Markdown, and skip links in code',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /**
   * Also finds links that have no scheme, such as `example.com/post`.
   * @defaultValue false
   */
  bare: {
    schema: v.optional(v.boolean(), false),
    about: 'Also find links with no scheme, such as example.com/post',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /**
   * The most links to preview from one text. Later links are ignored.
   * @defaultValue 20
   */
  maxLinks: {
    schema: v.optional(wholeNumber(1), 20),
    about: 'The most links to preview from one text',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
} satisfies OptionTable
