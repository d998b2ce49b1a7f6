import type { Snippet } from '../model/preview.ts'
import { cleanLines, cleanText } from '../text/clean.ts'
import type { Field } from './field.ts'

/** The text keeps its indentation and its blank lines, so that the line numbers stay true. */
export const snippet: Field<Snippet> = {
  declared: [],
  clean: ({ text, language, firstLine }) =>
    text.trim() && Number.isSafeInteger(firstLine) && firstLine > 0
      ? { text: cleanLines(text), language: cleanText(language ?? '') || undefined, firstLine }
      : undefined,
}
