import { preview } from '../../src/index.ts'
import { mockFetch } from './server.ts'

export const json = (value, init) => () => Response.json(value, init)
export const status = (code, headers) => () => new Response(null, { status: code, headers })
export const served = (body, headers) => () =>
  new Response(body, { headers: { 'content-type': 'text/html', ...headers } })

/**
 * Previews a link with a mock `fetch`. `replies` is keyed by URL without the query. `asked` lists the requested URLs,
 * except icons.
 */
export async function previewWith(link, replies, options) {
  const { fetch, calls } = mockFetch((url, init) => {
    const reply = replies[url.split('?')[0]]
    return typeof reply === 'function' ? reply(url, init) : reply
  })
  const result = await preview(link, { fetch, ...options })
  return { ...result, calls, asked: calls.map(({ url }) => url).filter((url) => !url.endsWith('/favicon.ico')) }
}
