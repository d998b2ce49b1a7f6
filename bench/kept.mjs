// Measures the memory of 10,000 retained previews. If each preview kept its page alive, this would be gigabytes.
import { setTimeout as sleep } from 'node:timers/promises'
import { extract } from '../dist/index.js'
import { readLabels, readPage } from './corpus.mjs'

const COUNT = 10_000
const [folder] = process.argv.slice(2)
const labels = readLabels(folder)

async function megabytesInUse() {
  // Buffers are freed shortly after the garbage collection that finds them unreachable.
  globalThis.gc()
  await sleep(100)
  globalThis.gc()
  const { heapUsed, external } = process.memoryUsage()
  return (heapUsed + external) / 1024 / 1024
}

const before = await megabytesInUse()
const kept = []
while (kept.length < COUNT) {
  const row = labels[kept.length % labels.length]
  kept.push(await extract({ url: row.url, body: readPage(folder, row), contentType: row.contentType }))
}
process.send({ megabytes: (await megabytesInUse()) - before, count: kept.length })
