import type { Claim } from '../../model/claim.ts'
import type { MainContent } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import type { Reader } from '../reader.ts'
import { type Reading, withClaims } from '../reading.ts'

const leavesPart = ({ leaves }: Diagnostic): boolean => leaves === 'partial'

function withTruncatedContent(reading: Reading): Reading {
  const claims = reading.claims.map((claim): Claim => {
    const content = ['file', 'content'].includes(claim.source) && claim.extras?.content
    return content ? { ...claim, extras: { ...claim.extras, content: { ...content, truncated: true } } } : claim
  })
  return { ...reading, claims }
}

/**
 * Adds a page's main content if the caller asks for it. A file's content comes from the file's own reader. Either is
 * marked as truncated if only a part was read.
 */
export const content: Reader = async (run) => {
  const { plan, warnings } = run
  if (!plan.includes.has('content')) return undefined
  if (plan.content.selector || plan.content.exclude) (await import('./selectors.ts')).checkSelectors(plan.content)
  // The readers run again when an overdue side request answers, but the page is extracted only once.
  let extracted: { html: Uint8Array; content: MainContent | undefined; isCut: boolean } | undefined
  return {
    async read(reading) {
      const task = (await import('./task.ts')).createContentTask(reading, plan.content)
      if (!task) return warnings.some(leavesPart) ? withTruncatedContent(reading) : reading
      if (extracted?.html !== task.html) {
        const { content, warnings: raised } = await (await import('./bounded.ts')).extractWithinLimits(task, run)
        // The scanner's limits apply only to the page's metadata and outline, so they do not cut the content.
        const isCut = [...warnings.filter(({ code }) => code !== 'limit'), ...raised].some(leavesPart)
        warnings.push(...raised)
        extracted = { html: task.html, content, isCut }
      }
      const { content, isCut } = extracted
      const read = withClaims(reading, [{ source: 'content', rank: 'fallback', values: {}, extras: { content } }])
      return isCut ? withTruncatedContent(read) : read
    },
  }
}
