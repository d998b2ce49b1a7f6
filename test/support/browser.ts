import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { afterFile } from './after-file.ts'
import { programPath, quickChromium } from './programs.ts'

export const hasChromium = Boolean(programPath('chromium'))

const FLAGS = [
  // What the routes below miss cannot be resolved, so it goes nowhere either.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Spares a process for each player's frame.
  '--disable-site-isolation-trials',
  // A new tab joins the process that its context already has.
  '--renderer-process-limit=1',
  '--disable-software-rasterizer',
]

export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true }

let browser: ReturnType<typeof chromium.launch> | undefined
let shared: Promise<object> | undefined

/** A reply for `web`: a plain picture of the given size. */
export const picture = (width = 1200, height = 630) => ({
  contentType: 'image/svg+xml',
  body: `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><rect width="100%" height="100%" fill="#f0f"/></svg>`,
})

function launch() {
  const launched = chromium.launch({ executablePath: quickChromium(), args: FLAGS })
  afterFile(async () => {
    browser = shared = undefined
    await (await launched).close()
  })
  return launched
}

async function newContext(options = {}) {
  browser ??= launch()
  const permissions = ['clipboard-read', 'clipboard-write']
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, permissions, ...options })
  context.setDefaultTimeout(10_000)
  return context
}

/** A context is slow to open. Each test's servers have their own ports, so they share no storage. */
async function sharedContext() {
  shared ??= newContext().then(async (context) => ({ context, keeper: await context.newPage() }))
  const { context, keeper } = await shared
  onTestFinished(async () => {
    await Promise.all(context.pages().map((page) => page !== keeper && page.close()))
    await context.unrouteAll({ behavior: 'ignoreErrors' })
  })
  return context
}

async function ownContext(options) {
  const context = await newContext(options)
  onTestFinished(() => context.close())
  return context
}

/**
 * A new tab for one test. Each request beyond loopback is noted in `outside`, and is answered by `web(url)` with HTML
 * or a reply, or else fails. `faults` has uncaught errors and what a Content-Security-Policy refused. With `isAlone`
 * or any of Playwright's options, the tab has a context of its own.
 */
export async function openTab({ web = (_url) => undefined, isAlone = false, ...options } = {}) {
  const context = await (isAlone || Object.keys(options).length > 0 ? ownContext(options) : sharedContext())
  const outside = []
  await context.route(
    (url) => /^https?:/.test(url.protocol) && url.hostname !== '127.0.0.1',
    async (route) => {
      outside.push(route.request().url())
      const reply = await web(route.request().url())
      if (reply === undefined) return route.abort()
      return route.fulfill(typeof reply === 'string' ? { contentType: 'text/html', body: reply } : reply)
    },
  )
  const page = await context.newPage()
  const faults = []
  page.on('pageerror', ({ message }) => faults.push(message))
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()))
  return { page, context, outside, faults }
}

/** What axe finds wrong with the page as it stands. */
export async function axeViolations(page, options = {}) {
  if (!(await page.evaluate(() => 'axe' in window)))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'))
  // Preloading fetches the style sheets again, which a strict policy reports.
  const violations = await page.evaluate(
    async (given) => (await axe.run({ preload: false, resultTypes: ['violations'], ...given })).violations,
    options,
  )
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  )
}

export const overflowsSideways = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth)

/** Notes each address that the page itself asks to go to. One with an app's scheme never becomes a request. */
export async function navigationsOf(page) {
  const asked = []
  const session = await page.context().newCDPSession(page)
  session.on('Page.frameRequestedNavigation', ({ url }) => asked.push(url))
  await session.send('Page.enable')
  return asked
}

/** Playwright's own wait would fail on the attempt at an app's link, which ends as an aborted navigation. */
export const arrivesAt = (page, url) => expect.poll(() => page.url()).toBe(url)
