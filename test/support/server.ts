import { once } from 'node:events'
import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

/**
 * Starts a loopback server for one test. `routes` is a handler, or maps paths to handlers or to HTML. Any other path is
 * a 404. A concurrent test passes its own `onTestFinished`.
 */
export async function serve(routes, whenDone = onTestFinished) {
  const requests = []
  let connections = 0
  const server = createServer((request, response) => {
    requests.push({ url: request.url, method: request.method, headers: request.headers })
    const route = typeof routes === 'function' ? routes : routes[request.url.split('?')[0]]
    if (typeof route === 'function') return route(request, response)
    if (route === undefined) return response.writeHead(404).end()
    response.writeHead(200, { 'content-type': 'text/html', 'content-length': Buffer.byteLength(route) }).end(route)
  })
  server.on('connection', () => connections++)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  whenDone(() => void server.close().closeAllConnections())
  const { port } = server.address()
  return { url: `http://127.0.0.1:${port}`, port, server, requests, connections: () => connections }
}

export const redirect =
  (location, status = 302, headers = {}) =>
  (_request, response) =>
    response.writeHead(status, { location, ...headers }).end()

/** The options for previewing a test's own server without side requests. */
export const LOCAL = { allowPrivate: true, sideRequests: false }

/** Returns a `fetch` that responds from a table of URLs and records its calls. */
export function mockFetch(replies) {
  const calls = []
  const fetch = async (url, init) => {
    calls.push({ url, ...init })
    const reply = typeof replies === 'function' ? replies : replies[url]
    const answer = typeof reply === 'function' ? await reply(url, init) : reply
    if (answer === undefined) return new Response(null, { status: 404 })
    return answer instanceof Response ? answer : new Response(answer, { headers: { 'content-type': 'text/html' } })
  }
  return { fetch, calls }
}
