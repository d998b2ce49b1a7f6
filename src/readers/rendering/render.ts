import { hasCode, messageOf } from '../../model/errors.ts'
import { hasOwnSources } from '../../model/options/needs.ts'
import type { RenderedPage, Renderer } from '../../net/browser/renderer.ts'
import { Deadline } from '../../net/deadline.ts'
import { isAppShell } from '../html/layout/app-shell.ts'
import type { Page } from '../html/page.ts'
import { read } from '../read.ts'
import type { Reading } from '../reading.ts'
import { bestCandidate, withClaims } from '../reading.ts'
import { optionalStep, type Run, wants } from '../run.ts'

/** Of the time left. The rest is for the steps that follow. */
const SHARE_OF_TIME = 0.9

function needsScreenshot(reading: Reading, run: Run): boolean {
  if (!run.settings.include.includes('screenshot') || !wants(run, 'image') || !reading.page) return false
  return run.settings.screenshotFirst || !bestCandidate('image', reading, run)
}

const wordingsOf = (page: Page): string[] => [
  ...page.found.titles,
  ...['og:title', 'description', 'og:description'].flatMap((name) => page.meta(name).slice(0, 5)),
]

/**
 * The page as a browser draws it, where the options ask for that. A file or a wall is left as it was served, and so
 * is a page that the browser fails on, with a warning.
 */
export async function renderIfNeeded(served: Reading, run: Run, browser: () => Promise<Renderer>): Promise<Reading> {
  const { url, page, html, response } = served
  const { settings, fetcher, warnings } = run
  if (!page || !html || !response || !fetcher) return served
  const isBodyRead = hasOwnSources(settings) || settings.include.includes('content')
  const isShell = isAppShell(page, isBodyRead)
  const needsImages = needsScreenshot(served, run)
  if (!(settings.render === true || (settings.render === 'auto' && isShell) || needsImages)) return served

  let deadline: Deadline | undefined
  try {
    const renderer = await browser()
    deadline = new Deadline(Math.floor(run.deadline.remaining * SHARE_OF_TIME), run.deadline.signal)
    const needsContent = isBodyRead || needsImages || settings.include.some((part) => part === 'body' || part === 'raw')
    const needs = { isShell, needsContent, needsImages, servedTexts: wordingsOf(page) }
    const visit = { url, html, response, ...needs, settings, fetcher, deadline, warnings }
    const drawn = await renderer.render(visit, (drawnPage) => readDrawn(drawnPage, run))
    // The size and the encoding are the served page's, not those of the browser's copy.
    const isSamePage = drawn.page && drawn.response?.redirects.length === response.redirects.length
    return { ...drawn, size: isSamePage ? served.size : undefined, charset: isSamePage ? served.charset : undefined }
  } catch (error) {
    settings.signal?.throwIfAborted()
    // Where a script sends the page on, that fails as a redirect would.
    if (
      hasCode(error, 'missing_dependency', 'blocked_address', 'blocked_by_policy', 'too_many_redirects', 'http_status')
    )
      throw error
    const isLate = hasCode(error, 'timeout')
    const reason = isLate ? 'the time ran out. Raise timeout to wait longer.' : messageOf(error).split('\n')[0]
    warnings.push({ code: isLate ? 'timeout' : 'render', message: `The page was not rendered: ${reason}` })
    return served
  } finally {
    deadline?.end()
  }
}

async function readDrawn({ resource, screenshot, pdf }: RenderedPage, run: Run): Promise<Reading> {
  const reading = await read(resource, { ...run, settings: { ...run.settings, charset: undefined } })
  if (run.settings.printsPdf) {
    const data = { pdf: reading.page && (await optionalStep(run, 'screenshot', 'No PDF', pdf)) }
    return withClaims(reading, [{ source: 'screenshot', rank: 'caller', values: {}, extras: { data } }])
  }
  const image = needsScreenshot(reading, run) && (await optionalStep(run, 'screenshot', 'No screenshot', screenshot))
  return image ? { ...reading, screenshot: image } : reading
}
