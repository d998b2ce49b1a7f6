import type { TextLine } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { perPage } from '../page.ts'
import { isInBoilerplate, isParagraph } from './boilerplate.ts'
import { mainHeading } from './main-heading.ts'

/** This many bytes allow for a heading, a caption and a short list between two paragraphs of the same text. */
const MAX_GAP = 500

/**
 * The first paragraph of the main content, which is the run of paragraphs that holds most of the page's prose. It is
 * found from the outline, so that no field depends on whether `content` was requested.
 */
export const firstParagraph = perPage((page): TextLine | undefined => {
  const from = mainHeading(page)?.offset ?? 0
  const runs: { first: TextLine; end: number; bytes: number }[] = []
  let total = 0
  for (const line of page.found.lines) {
    const { offset, length, region } = line
    if (offset < from || !isParagraph(line) || region.inheritedRoles & Role.hidden || isInBoilerplate(region, page))
      continue
    const run = runs.at(-1)
    if (run && offset - run.end < MAX_GAP) Object.assign(run, { end: offset + length, bytes: run.bytes + length })
    else runs.push({ first: line, end: offset + length, bytes: length })
    total += length
  }
  return runs.find(({ bytes }) => bytes > total * 0.7)?.first
})
