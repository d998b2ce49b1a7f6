import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { afterFile } from './after-file.ts'
import { programPath, quickChromium } from './programs.ts'

export const hasChromium = Boolean(programPath('chromium'))

const FLAGS = [
  // A request that the routes below miss cannot resolve its host, so it cannot leave the machine either.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // This avoids a separate process for each player's iframe.
  '--disable-site-isolation-trials',
  // This makes a new tab reuse the process of its context.
  '--renderer-process-limit=1',
  '--disable-software-rasterizer',
]

export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true }

let browser: ReturnType<typeof chromium.launch> | undefined
let shared: Promise<object> | undefined

/** Returns a response for `web` that is a plain image of the given size. */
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

/** Tests share a context, because one is slow to open. Their servers have different ports, so they share no storage. */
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
 * Opens a tab for one test. Each non-loopback request is recorded in `outside`. It gets the HTML or response that
 * `web(url)` returns, or else fails. `faults` collects uncaught errors and Content-Security-Policy violations. With
 * `isAlone` or any Playwright option, the tab gets its own context.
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

/** Returns the accessibility violations that axe finds in the page's current state. */
export async function axeViolations(page, options = {}) {
  if (!(await page.evaluate(() => 'axe' in window)))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'))
  // Preloading is off, because it fetches the style sheets again and a strict policy reports that.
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

/** Records each navigation that the page requests. This includes app links, which never become network requests. */
export async function navigationsOf(page) {
  const asked = []
  const session = await page.context().newCDPSession(page)
  session.on('Page.frameRequestedNavigation', ({ url }) => asked.push(url))
  await session.send('Page.enable')
  return asked
}

/**
 * Polls the URL. Playwright's own wait would fail when an attempt to open an app link ends as an aborted navigation.
 */
export const arrivesAt = (page, url) => expect.poll(() => page.url()).toBe(url)
