import { DescryError } from '../../model/errors.ts'
import { withScreenshot } from '../imaging/screenshot-claim.ts'
import type { Reader } from '../reader.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'

/** Replaces the page with what a browser renders, if the options ask for that. */
export async function renderIfEnabled(served: Reading, run: Run): Promise<Reading> {
  const { plan, runtime, fetcher } = run
  if (!fetcher || !runtime.browser || !plan.mayUseBrowser) return served
  return (await import('./render.ts')).renderIfNeeded(served, run, runtime.browser)
}

/** Adds a rendered page's screenshot. Any other image beats it, so this runs after the sites' reader. */
export const screenshot: Reader = (run) => {
  const { plan, runtime, fetcher, warnings } = run
  if (!plan.mayUseBrowser) return undefined
  if (fetcher && !runtime.browser)
    throw new DescryError('missing_dependency', 'Rendering needs Node.js. Turn render off here.')
  return {
    read(reading) {
      if (!fetcher && reading.page && (plan.render === true || plan.includes.has('screenshot')))
        warnings.push({
          code: 'render',
          leaves: 'degraded',
          message: 'The page was not rendered: extract makes no request. Use preview.',
        })
      return reading.screenshot ? withScreenshot(reading, reading.screenshot, run) : reading
    },
  }
}
