import type { Claim } from '../../model/claim.ts'
import type { Reader } from '../reader.ts'
import { type Reading, withClaims } from '../reading.ts'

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
  return {
    async read(reading) {
      const task = (await import('./task.ts')).createContentTask(reading, plan.content)
      if (!task) return warnings.some(({ leaves }) => leaves === 'partial') ? withTruncatedContent(reading) : reading
      const { content, warnings: raised } = await (await import('./bounded.ts')).extractWithinLimits(task, run)
      // The scanner's limits apply only to the page's metadata and outline, so they do not cut the content.
      const losses = [...warnings.filter(({ code }) => code !== 'limit'), ...raised]
      warnings.push(...raised)
      const read = withClaims(reading, [{ source: 'content', rank: 'fallback', values: {}, extras: { content } }])
      return losses.some(({ leaves }) => leaves === 'partial') ? withTruncatedContent(read) : read
    },
  }
}
