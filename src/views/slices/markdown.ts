import * as v from 'valibot'
import { type OptionTable, wholeNumber } from '../../model/options/spec.ts'
import type { Preview } from '../../model/preview.ts'
import { formatDocument, toMarkdown } from '../markdown.ts'
import { sliceText } from './slice.ts'

/** The flags of `descry read` and the parameters of `/v1/read` that select a slice. */
export const sliceOptions = {
  offset: {
    schema: v.optional(wholeNumber(0)),
    about: "Start at this character of the Markdown, such as the last slice's nextOffset",
    expects: 'a whole number of characters, 0 or more',
    text: 'number',
    setBy: 'caller',
  },
  maxLength: {
    schema: v.optional(wholeNumber(1)),
    about: 'Return at most this many characters of the Markdown, not counting the front matter',
    expects: 'a whole number of characters, at least 1',
    text: 'number',
    setBy: 'caller',
  },
} satisfies OptionTable

/** Returns a slice of the Markdown, with its position in the front matter. With no range, it returns the whole. */
export function toMarkdownSlice(preview: Preview, range: { offset?: number; maxLength?: number }): string {
  if (range.offset === undefined && range.maxLength === undefined) return toMarkdown(preview)
  const { text, ...position } = sliceText(preview.content?.markdown ?? '', range.offset, range.maxLength)
  return formatDocument(preview, position, text)
}
