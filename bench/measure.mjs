// Runs one tool over a corpus, in a process of its own, and sends its answers, CPU time and peak memory to the parent.
import dns from 'node:dns'
import net from 'node:net'
import { readContentLabels, readLabels, readPage } from './corpus.mjs'
import { READERS, TOOLS } from './tools.mjs'

const WARM_UP_PAGES = 30

function refuse() {
  throw new Error('The benchmark runs offline')
}
net.Socket.prototype.connect = dns.lookup = dns.promises.lookup = globalThis.fetch = refuse

const [name, folder, part] = process.argv.slice(2)
const read = await (part === 'content' ? READERS : TOOLS)[name]()
const labels = (part === 'content' ? readContentLabels : readLabels)(folder)
const attempt = (bytes, row) => read(bytes, row).catch(() => undefined)

for (const row of labels.slice(0, WARM_UP_PAGES)) await attempt(readPage(folder, row), row)

const answers = []
let failures = 0
let milliseconds = 0
for (const row of labels) {
  const bytes = readPage(folder, row)
  const started = process.cpuUsage()
  const answer = await attempt(bytes, row)
  const { user, system } = process.cpuUsage(started)
  milliseconds += (user + system) / 1000
  if (!answer) failures++
  // The answer is copied, so that no tool is charged for the pages that its substrings keep alive.
  answers.push(JSON.parse(JSON.stringify({ ...answer, file: row.file })))
}

const peakMegabytes = process.resourceUsage().maxRSS / 1024
process.send({ answers, failures, perPage: milliseconds / labels.length, peakMegabytes }, () => process.exit())
