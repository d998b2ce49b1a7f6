import { expect, test } from 'vitest'
import { EXAMPLE } from '../../src/service/http/openapi/operation.ts'
import { blocksIn } from '../support/manual.ts'
import { mcpClient, overHttp, overStdio } from '../support/mcp.ts'
import { serve } from '../support/server.ts'
import { serviceOn } from '../support/service.ts'

const PAGE = `<title>${EXAMPLE.title}</title><article><h2>The gauge</h2><p>${EXAMPLE.text}
  <h2>The book</h2><p>Each year filled one book, and all forty are now in the town's archive.`

const examples = (language) => blocksIn(language).filter(({ place }) => place.startsWith('docs/guides/agents.md'))
const startService = () => serviceOn({ [EXAMPLE.url]: PAGE }, { apiKeys: ['KEY'], sideRequests: false })
const onService = (address, { url }) => address.replace('http://127.0.0.1:3000', url)

test.each(examples('json'))('the settings at $place give the result that the guide shows', async ({ code }) => {
  const { mcpServers, servers } = JSON.parse(code)
  const { command, args, url, headers } = (mcpServers ?? servers).descry
  if (!url) expect(command).toBe('descry')
  const link = url ? EXAMPLE.url : `${(await serve({ '/tides': PAGE })).url}/tides`
  const transport = url
    ? overHttp(onService(url, await startService()), headers)
    : overStdio(args, { DESCRY_ALLOW_PRIVATE: '127.0.0.1', DESCRY_SIDE_REQUESTS: 'false' })
  const { text } = await (await mcpClient(transport)).read(link, { max_length: 100 })
  expect(`${text.replace(link, EXAMPLE.url)}\n`).toBe(examples('text')[0].code)
})

test.each([
  ['LibreChat', 0, 'FIRECRAWL_API_URL', '/v1/scrape'],
  ['Open WebUI', 1, 'FIRECRAWL_API_BASE_URL', '/v2/scrape'],
])('the variables for %s lead to the content', async (_app, index, name, path) => {
  const env = Object.fromEntries(
    examples('ini')
      [index].code.split('\n')
      .map((line) => line.split('=')),
  )
  const reply = await fetch(onService(env[name], await startService()) + path, {
    method: 'POST',
    headers: { authorization: `Bearer ${env.FIRECRAWL_API_KEY}`, 'content-type': 'application/json' },
    body: JSON.stringify({ url: EXAMPLE.url }),
  })
  expect((await reply.json()).data.markdown).toContain(EXAMPLE.text)
})
