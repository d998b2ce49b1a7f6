import * as v from 'valibot'
import { FIELD_NAMES } from '../preview.ts'
import { aFunction, listOf, type OptionTable, wholeNumber } from './spec.ts'

export type Decode = (bytes: Uint8Array) => string

const INCLUDES = ['raw', 'body', 'sources', 'probe', 'screenshot', 'content', 'colors', 'facts'] as const

export const readingOptions = {
  fields: {
    schema: v.optional(listOf(v.picklist(FIELD_NAMES))),
    about: 'Work out these fields only, and stop reading once they are settled',
    expects: `a list out of ${FIELD_NAMES.join(', ')}`,
    text: 'list',
    setBy: 'caller',
  },
  include: {
    schema: v.optional(listOf(v.picklist(INCLUDES)), []),
    about: `Extra parts: ${INCLUDES.join(', ')}`,
    expects: `a list out of ${INCLUDES.join(', ')}`,
    text: 'list',
    setBy: 'caller',
  },
  charset: {
    schema: v.optional(v.union([v.pipe(v.string(), v.nonEmpty()), aFunction<Decode>()])),
    about: 'Read the page in this encoding, whatever it declares',
    expects: 'an encoding label such as "shift_jis", or a function from bytes to text',
    text: 'string',
    setBy: 'caller',
  },
  maxDescriptionLength: {
    schema: v.optional(wholeNumber(1, 100_000), 750),
    about: 'Cut the description at this many characters',
    expects: 'a whole number from 1 to 100000',
    text: 'number',
    setBy: 'caller',
  },
  httpsImages: {
    schema: v.optional(v.boolean(), false),
    about: 'Rewrite http: image and icon URLs to https:',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  siteNames: {
    schema: v.optional(v.record(v.string(), v.string()), {}),
    about: 'The site name to give for an author or channel name',
    expects: 'an object from author or channel names to site names',
    text: 'pairs',
    setBy: 'caller',
  },
} satisfies OptionTable

/** The options that `previewText` has beyond those of `preview`. */
export const textOptions = {
  markdown: {
    schema: v.optional(v.boolean(), false),
    about: 'Read the text as Markdown, and skip its code',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  bare: {
    schema: v.optional(v.boolean(), false),
    about: 'Also find links with no scheme, such as example.com/post',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  maxLinks: {
    schema: v.optional(wholeNumber(1), 20),
    about: 'Preview this many links at most',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
} satisfies OptionTable
