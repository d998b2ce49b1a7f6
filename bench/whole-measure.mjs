// Previews a corpus's links with one tool, and sends the times to the parent. `whole.mjs` starts it.
import { writeFileSync } from 'node:fs'
import { networkInterfaces } from 'node:os'
import { readLabels } from './corpus.mjs'

const AT_ONCE = 4

if (Object.values(networkInterfaces()).some((addresses) => addresses.some(({ internal }) => !internal)))
  throw new Error('These links name real hosts, so this runs only where there is nothing but loopback')

/** Each tool returns the title of a link. */
const TOOLS = {
  /** This only downloads the page, to show the time that the network alone takes. */
  fetch: async () => async (url) => (await fetch(url)).text(),

  async Descry() {
    const { preview } = await import('../dist/index.js')
    return async (url) => (await preview(url, { allowPrivate: ['127.0.0.1'] })).title
  },

  async Iframely() {
    // Iframely reads its settings from the working folder. Without `WHITELIST_URL`, it would download a list of
    // domains.
    writeFileSync('package.json', '{ "type": "module" }')
    writeFileSync('config.js', "export default { CACHE_ENGINE: 'no-cache', WHITELIST_URL: '' }")
    const { run } = await import('iframely')
    const { findWhitelistRecordFor: getWhitelistRecord } = await import('iframely/lib/whitelist.js')
    return (url) =>
      new Promise((resolve, reject) =>
        run(url, { v: '1.3', getWhitelistRecord }, (error, result) =>
          error ? reject(error) : resolve(result.meta.title),
        ),
      )
  },
}

const [name, folder, sampleSize] = process.argv.slice(2)
const titleOf = await TOOLS[name]()
const all = readLabels(folder).map(({ url }) => url)
const stride = sampleSize ? Math.ceil(all.length / sampleSize) : 1
const links = all.filter((_, index) => index % stride === 0)
// Iframely leaves some failures of its side requests unhandled.
process.on('uncaughtException', () => {})

let titled = 0
const waits = []
const waiting = links.values()
const started = process.cpuUsage()
const work = async () => {
  for (const link of waiting) {
    const start = performance.now()
    if (await titleOf(link).catch(() => undefined)) titled++
    waits.push(performance.now() - start)
  }
}
await Promise.all(Array.from({ length: AT_ONCE }, work))
const { user, system } = process.cpuUsage(started)

const peakMegabytes = process.resourceUsage().maxRSS / 1024
const perPage = (user + system) / 1000 / links.length
process.send({ pages: links.length, titled, perPage, peakMegabytes, waits }, () => process.exit())
