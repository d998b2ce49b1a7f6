import type { MainContent } from '../../model/preview.ts'

/** A text with its count of words, and the time to read it. */
export function measured(text: string, markdown: string): MainContent {
  // TODO: scripts with no spaces.
  const words = text.match(/\S+/g)?.length ?? 0
  return { text, markdown, words, minutes: Math.ceil(words / 238) }
}
