import { DescryError } from '../../model/errors.ts'
import { mayRender } from '../../model/options/needs.ts'
import { withScreenshot } from '../imaging/screenshot-claim.ts'
import type { Reader } from '../reader.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'

/** The page as a browser draws it, where the options ask for that. */
export async function renderIfEnabled(served: Reading, run: Run): Promise<Reading> {
  const { settings, runtime, fetcher } = run
  if (!fetcher || !runtime.browser || !mayRender(settings)) return served
  return (await import('./render.ts')).renderIfNeeded(served, run, runtime.browser)
}

/** The picture of a drawn page. Any other image beats it, so it is read after the sites' thumbnails. */
export const screenshot: Reader = (run) => {
  const { settings, runtime, fetcher, warnings } = run
  if (!mayRender(settings)) return undefined
  if (fetcher && !runtime.browser)
    throw new DescryError('missing_dependency', 'Rendering needs Node.js. Turn render off here.')
  return {
    read(reading) {
      if (!fetcher && reading.page && (settings.render === true || settings.include.includes('screenshot')))
        warnings.push({ code: 'render', message: 'The page was not rendered: extract makes no request. Use preview.' })
      return reading.screenshot ? withScreenshot(reading, reading.screenshot, run) : reading
    },
  }
}
