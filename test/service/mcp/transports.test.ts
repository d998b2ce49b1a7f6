import { describe, expect, test } from 'vitest'
import { descry } from '../../support/command.ts'
import { mcpClient, overHttp, overStdio } from '../../support/mcp.ts'
import { PROSE } from '../../support/pages.ts'
import { serve } from '../../support/server.ts'
import { service } from '../../support/service.ts'

const PAGE = `<title>Tides</title><article>${[1, 2, 3].map((n) => `<h2>Part ${n}</h2>${PROSE.repeat(3)}`).join('')}</article>`
const LOCAL_FLAGS = ['--allow-private=127.0.0.1', '--no-side-requests']
const call = (url) => ({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'fetch', arguments: { url } } })

const TRANSPORTS = {
  stdio: (allows) => overStdio(['mcp', ...(allows ? LOCAL_FLAGS : [])]),
  HTTP: async (allows) => overHttp(`${(await service({ allowPrivate: allows })).url}/mcp`),
}

describe.each(Object.entries(TRANSPORTS))('the real client over %s', (_name, open) => {
  test.each(['legacy', { pin: '2026-07-28' }])('lists and calls both tools with the protocol %j', async (mode) => {
    const site = await serve({ '/': PAGE })
    const { client, read } = await mcpClient(await open(true), mode)
    const { tools } = await client.listTools()
    expect(tools.map(({ name }) => name)).toEqual(['fetch', 'preview'])
    expect(tools[0]).toMatchObject({
      annotations: { readOnlyHint: true, idempotentHint: true, openWorldHint: true },
      inputSchema: {
        required: ['url'],
        properties: {
          max_length: { type: 'integer', minimum: 1, maximum: 999_999 },
          start_index: { type: 'integer', minimum: 0 },
          raw: { type: 'boolean' },
        },
      },
    })

    const slices = []
    for (let next = 0; next !== undefined; next = slices.at(-1).next)
      slices.push(await read(site.url, { start_index: next, max_length: 600 }))
    expect(slices.length).toBeGreaterThan(3)
    expect(slices.map(({ slice }) => slice).join('\n\n')).toBe((await read(site.url)).slice)
    expect(site.requests).toHaveLength(1)

    const { structuredContent, content } = await client.callTool({ name: 'preview', arguments: { url: site.url } })
    expect(structuredContent).toMatchObject({ title: 'Tides', kind: 'page', url: `${site.url}/` })
    expect(JSON.parse(content[0].text)).toEqual(structuredContent)
  })

  test('is refused a private address and a local file by default', async () => {
    const site = await serve({ '/': PAGE })
    const { read } = await mcpClient(await open(false))
    expect(await read(site.url)).toMatchObject({ isError: true, text: expect.stringMatching(/allow-?private/i) })
    expect(site.requests).toEqual([])
    const file = new URL('../../../examples/article.html', import.meta.url)
    for (const link of [file.href, file.pathname])
      expect(await read(link)).toMatchObject({ isError: true, text: expect.stringContaining('local file') })
  })
})

describe('descry mcp', () => {
  test('writes only JSON lines, and answers a call that is in progress when its input ends', async () => {
    const site = await serve({ '/': PAGE })
    const input = `not JSON\n${JSON.stringify(call(site.url))}\n`
    const { stdout, status } = await descry(['mcp', ...LOCAL_FLAGS], { input })
    expect(JSON.parse(stdout).result.content[0].text).toMatch(/^Title: Tides\n/)
    expect(status).toBe(0)
  })

  test('does not advise a flag for local files, because there is none', async () => {
    const { stdout } = await descry(['mcp'], { input: `${JSON.stringify(call('./notes.md'))}\n` })
    expect(JSON.parse(stdout).result.content[0].text).toMatch(/Pass an http\(s\) link\.$/)
  })

  test('sends a secret header only to the listed origins', async () => {
    const [listed, other] = [await serve({ '/': PAGE }), await serve({ '/': PAGE })]
    const flags = ['mcp', ...LOCAL_FLAGS, '-H', 'Authorization: Bearer ebb']
    expect(await descry(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('--header-origins') })
    const { read } = await mcpClient(overStdio(flags, { DESCRY_HEADER_ORIGINS: listed.url }))
    for (const { url } of [listed, other]) await read(url)
    expect(listed.requests[0].headers.authorization).toBe('Bearer ebb')
    expect(other.requests[0].headers.authorization).toBeUndefined()
  })
})

describe('POST /mcp', () => {
  test('needs the key, charges only tool calls, and shares the cache of /v1/read', async () => {
    const site = await serve({ '/': PAGE })
    const { url, get, post } = await service({ apiKeys: ['ebb:3'] })
    const headers = { authorization: 'Bearer ebb' }
    await expect(mcpClient(overHttp(`${url}/mcp`))).rejects.toThrow(/API key/)
    await get('/v1/read', { url: site.url }, { headers })
    const { client, read } = await mcpClient(overHttp(`${url}/mcp`, headers))
    await client.listTools()
    for (const _ of [1, 2]) expect((await read(site.url)).isError).toBe(false)
    expect(site.requests).toHaveLength(1)
    const refused = await post('/mcp', call(site.url), headers)
    expect(refused.status).toBe(429)
    expect((await refused.json()).error.message).toMatch(/rate limit/)
  })

  test('refuses a page whose origin is not listed', async () => {
    const { post, url } = await service({ corsOrigins: ['https://app.example'] })
    const ping = { jsonrpc: '2.0', id: 1, method: 'ping' }
    for (const origin of ['https://other.example', url, 'null'])
      expect((await post('/mcp', ping, { origin })).status, origin).toBe(403)
    expect((await post('/mcp', ping, { origin: 'https://app.example' })).status).toBe(200)
  })

  test.each([
    ['{', -32700],
    ['', -32700],
    ['[]', -32600],
    ['null', -32600],
    ['{}', -32600],
  ])('the body %j is a JSON-RPC error', async (body, code) => {
    const { get } = await service()
    const reply = await get('/mcp', {}, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
    expect(reply.status).toBe(400)
    expect(await reply.json()).toMatchObject({ jsonrpc: '2.0', error: { code } })
  })

  test('opens no stream', async () => {
    const { get, url } = await service()
    expect((await get('/mcp')).status).toBe(405)
    const { client } = await mcpClient(overHttp(`${url}/mcp`), { pin: '2026-07-28' })
    await expect(client.listen({ toolsListChanged: true })).rejects.toThrow(/limit/)
  })
})
