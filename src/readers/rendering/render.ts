import { hasCode, messageOf } from '../../model/errors.ts'
import type { RenderedPage, Renderer } from '../../net/browser/renderer.ts'
import { Deadline } from '../../net/deadline.ts'
import { isAppShell } from '../html/layout/app-shell.ts'
import type { Page } from '../html/page.ts'
import { read } from '../read.ts'
import type { Reading } from '../reading.ts'
import { bestCandidate, withClaims } from '../reading.ts'
import { optionalStep, type Run, wants } from '../run.ts'

/** Rendering may take this share of the remaining time. The rest is for later steps. */
const SHARE_OF_TIME = 0.9

function needsScreenshot(reading: Reading, run: Run): boolean {
  if (!run.plan.includes.has('screenshot') || !wants(run, 'image') || !reading.page) return false
  return run.settings.screenshotFirst || !bestCandidate('image', reading, run)
}

const metadataTextsOf = (page: Page): string[] => [
  ...page.found.titles,
  ...['og:title', 'description', 'og:description'].flatMap((name) => page.meta(name).slice(0, 5)),
]

/**
 * Renders the page if this one needs it. A file or a wall is left as it was served. So is a page on which the browser
 * fails, which also gets a warning.
 */
export async function renderIfNeeded(served: Reading, run: Run, browser: () => Promise<Renderer>): Promise<Reading> {
  const { url, page, html, response } = served
  const { settings, plan, fetcher, warnings } = run
  if (!page || !html || !response || !fetcher) return served
  const isShell = isAppShell(page, plan.usesBody)
  const needsImages = needsScreenshot(served, run)
  if (!(plan.render === true || (plan.render === 'auto' && isShell) || needsImages)) return served

  let deadline: Deadline | undefined
  try {
    const renderer = await browser()
    deadline = new Deadline(Math.floor(run.deadline.remaining * SHARE_OF_TIME), run.deadline.signal)
    const needsContent = plan.usesBody || needsImages || plan.includes.has('body') || plan.includes.has('raw')
    const needs = { isShell, needsContent, needsImages, servedTexts: metadataTextsOf(page) }
    const request = { url, html, response, ...needs, settings, fetcher, deadline, warnings }
    const rendered = await renderer.render(request, (renderedPage) => readRendered(renderedPage, run))
    // The size and the encoding are the served page's, not those of the browser's copy.
    const isSamePage = rendered.page && rendered.response?.redirects.length === response.redirects.length
    return { ...rendered, size: isSamePage ? served.size : undefined, charset: isSamePage ? served.charset : undefined }
  } catch (error) {
    settings.signal?.throwIfAborted()
    // If a script navigates to another page, that navigation fails in the same ways as a redirect.
    if (
      hasCode(error, 'missing_dependency', 'blocked_address', 'blocked_by_policy', 'too_many_redirects', 'http_status')
    )
      throw error
    const isLate = hasCode(error, 'timeout')
    const reason = isLate ? 'the time ran out. Raise timeout to wait longer.' : messageOf(error).split('\n')[0]
    const message = `The page was not rendered: ${reason}`
    warnings.push({ code: isLate ? 'timeout' : 'render', message, leaves: 'degraded', cause: error, isTransient: true })
    return served
  } finally {
    deadline?.end()
  }
}

async function readRendered({ resource, screenshot, pdf }: RenderedPage, run: Run): Promise<Reading> {
  const reading = await read(resource, { ...run, settings: { ...run.settings, charset: undefined } })
  if (run.settings.printsPdf) {
    const data = { pdf: reading.page && (await optionalStep(run, 'screenshot', 'No PDF', pdf)) }
    return withClaims(reading, [{ source: 'screenshot', rank: 'caller', values: {}, extras: { data } }])
  }
  const image = needsScreenshot(reading, run) && (await optionalStep(run, 'screenshot', 'No screenshot', screenshot))
  return image ? { ...reading, screenshot: image } : reading
}
