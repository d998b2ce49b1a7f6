import * as v from 'valibot'
import type { OptionTable } from './spec.ts'

const MAX_SELECTOR_LENGTH = 2000

const selector = v.optional(v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(MAX_SELECTOR_LENGTH)))
const SELECTOR = `a CSS selector of up to ${MAX_SELECTOR_LENGTH} characters`

/** The options that shape `content`. They have no effect without `include: ['content']`. */
export const contentOptions = {
  /**
   * A CSS selector for the part of the page to read as `content`. Every match is kept whole. If nothing matches, Descry
   * finds the main content itself and adds a warning.
   */
  contentSelector: {
    schema: selector,
    about: 'Read the content from the elements that match this CSS selector',
    expects: SELECTOR,
    text: 'string',
    setBy: 'caller',
  },
  /** A CSS selector for the parts to leave out of `content`, such as `'.promo, aside'`. */
  contentExclude: {
    schema: selector,
    about: 'Leave the elements that match this CSS selector out of the content',
    expects: SELECTOR,
    text: 'string',
    setBy: 'caller',
  },
  /**
   * Whether `content.markdown` has the addresses of links. With `false`, only their text is written.
   * @defaultValue true
   */
  contentLinks: {
    schema: v.optional(v.boolean(), true),
    about: "Write the addresses of links in the content's Markdown",
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /**
   * Whether `content.markdown` has images. With `false`, they are still listed in `content.images`.
   * @defaultValue true
   */
  contentImages: {
    schema: v.optional(v.boolean(), true),
    about: "Write images in the content's Markdown",
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /**
   * Adds the comments under an article to `content`, each with its author and date.
   * @defaultValue false
   */
  contentComments: {
    schema: v.optional(v.boolean(), false),
    about: 'Add the comments under an article to the content',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
} satisfies OptionTable
