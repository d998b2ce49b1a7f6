// Shared code for the job and batch benchmarks. When it runs as a program, it serves the sites that they preview.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { readLabels, readPage } from './corpus.mjs'

export const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))
export const LOCAL = ['--allow-private=127.0.0.1', '--no-side-requests', '--no-proxy']

/** Starts loopback sites in a separate process. They serve a corpus's pages, or else the example article. */
export async function startSites(count, corpus) {
  const child = fork(fileURLToPath(import.meta.url), [String(count), corpus ?? ''])
  const [ports] = await once(child, 'message')
  const linksOf = (length) => Array.from({ length }, (_, at) => `http://127.0.0.1:${ports[at % count]}/page/${at}`)
  return { linksOf, stop: () => child.kill() }
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]

async function serveSites(count, corpus) {
  const pages = corpus
    ? readLabels(corpus).map((label) => readPage(corpus, label))
    : [readFileSync(new URL('../examples/article.html', import.meta.url))]
  const answer = ({ url }, response) => {
    const page = pages[Number(url.slice('/page/'.length)) % pages.length]
    response.writeHead(200, { 'content-type': 'text/html', 'content-length': page.length }).end(page)
  }
  const servers = Array.from({ length: count }, () => createServer(answer).listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  process.once('disconnect', () => process.exit()).send(servers.map((server) => server.address().port))
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await serveSites(Number(process.argv[2]), process.argv[3])
