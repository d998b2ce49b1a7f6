import type { Reader } from '../reader.ts'
import { withClaims } from '../reading.ts'

/** Adds a page's main content if the caller asks for it. A file's content comes from the file's own reader. */
export const content: Reader = async ({ plan, warnings }) => {
  if (!plan.includes.has('content')) return undefined
  if (plan.content.selector || plan.content.exclude) (await import('./selectors.ts')).checkSelectors(plan.content)
  return {
    async read(reading) {
      const task = (await import('./task.ts')).createContentTask(reading, plan.content)
      if (!task) return reading
      const { content, warnings: raised } = await (await import('./page.ts')).extractContent(task)
      warnings.push(...raised)
      return withClaims(reading, [{ source: 'content', rank: 'fallback', values: {}, extras: { content } }])
    },
  }
}
