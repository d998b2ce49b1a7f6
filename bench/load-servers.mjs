// The other servers of the load benchmark. Each sends its port to the parent process.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { fastify } from 'fastify'
import { readLabels, readPage } from './corpus.mjs'
import { TOOLS } from './tools.mjs'

async function withRoute(handler) {
  const app = fastify().get('/v1/preview', handler)
  await app.listen({ host: '127.0.0.1', port: 0 })
  return app.server
}

const SERVERS = {
  /** `/corpus/N` is a page of the corpus, and `/small/N` a short article with a title of its own. */
  async origin(folder) {
    const pages = readLabels(folder).map((row) => ({ body: readPage(folder, row), type: row.contentType }))
    const article = readFileSync(new URL('../examples/article.html', import.meta.url), 'utf8')
    const server = createServer((request, response) => {
      const [, kind, index] = request.url.split(/[/?]/)
      const { body, type = 'text/html' } =
        kind === 'corpus'
          ? pages[index]
          : { body: article.replace(/(og:title" content="|<title>)/g, `$1No. ${index}: `) }
      response.writeHead(200, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body)
    })
    server.keepAliveTimeout = 600_000
    await once(server.listen(0, '127.0.0.1'), 'listening')
    return server
  },

  /** Sends a prepared string, as a cache would, so it does not even serialise JSON. */
  bare: (json) => withRoute((_request, reply) => void reply.type('application/json; charset=utf-8').send(json)),

  async metascraper() {
    const scrape = await TOOLS.metascraper()
    return withRoute(async ({ query: { url } }) => scrape(Buffer.from(await (await fetch(url)).arrayBuffer()), { url }))
  },
}

const [name, argument] = process.argv.slice(2)
process.send((await SERVERS[name](argument)).address().port)
process.on('disconnect', () => process.exit(0))
