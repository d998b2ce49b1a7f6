import { once } from 'node:events'
import { createServer } from 'node:net'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { freePort } from '../../../test/support/programs.ts'
import { serve } from '../../../test/support/server.ts'
import { preview } from '../../index.ts'
import { NodeClient } from './client.ts'
import { proxyFor } from './proxy.ts'

afterEach(() => vi.unstubAllEnvs())

const ALL = { http_proxy: 'h:1', HTTPS_PROXY: 'http://s:2', all_proxy: 'socks5h://a:3' }
const LARGE = 'x'.repeat(20_000)
const options = { sideRequests: false }

test.each([
  ['http://a.example', ALL, 'http://h:1/'],
  ['https://a.example', ALL, 'http://s:2/'],
  ['https://a.example', { all_proxy: ALL.all_proxy, http_proxy: 'h:1' }, 'socks5://a:3'],
  ['https://a.example', { http_proxy: 'h:1' }, undefined],
  ['https://www.a.example', { ...ALL, no_proxy: 'b.example, a.example' }, undefined],
  ['https://a.example', { ...ALL, NO_PROXY: '.a.example' }, undefined],
  ['https://sea.example', { ...ALL, no_proxy: 'a.example' }, 'http://s:2/'],
  ['https://a.example', { ...ALL, no_proxy: 'a.example:8443' }, 'http://s:2/'],
  ['https://8.8.8.8', { ...ALL, no_proxy: '8.0.0.0/8' }, undefined],
  ['https://a.example', { ...ALL, no_proxy: '*' }, undefined],
])('%s with %j goes through %s', (url, environment, proxy) => {
  expect(proxyFor(new URL(url), undefined, environment)?.href).toBe(proxy)
})

test('the option replaces the environment, and an invalid proxy URL is rejected', () => {
  expect(proxyFor(new URL('http://a.example'), false, ALL)).toBeUndefined()
  expect(() => proxyFor(new URL('http://a.example'), 'ftp://p', ALL)).toThrow(/"proxy" must be an http/)
})

test('a proxy on a private address is trusted, while a private target is still refused', async () => {
  const proxy = await serve((_, response) => response.end('<title>Through</title>'))
  vi.stubEnv('http_proxy', proxy.url.replace('//', '//ada:pw@'))
  expect((await preview('http://a.example/x', options)).title).toBe('Through')
  await expect(preview(proxy.url, options)).rejects.toMatchObject({ code: 'blocked_address' })
  expect(proxy.requests).toMatchObject([
    { url: 'http://a.example/x', headers: { 'proxy-authorization': `Basic ${btoa('ada:pw')}` } },
  ])
})

test('https is tunnelled, and a refusal by the proxy is a network error', async () => {
  const proxy = await serve({})
  const targets = []
  proxy.server.on('connect', ({ url }, socket) => targets.push(url) && socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'))
  await expect(preview('https://a.example/x', { ...options, proxy: proxy.url })).rejects.toMatchObject({
    code: 'network',
  })
  expect(targets).toEqual(['a.example:443'])
})

test('a name that resolves here to a private address is not sent to the proxy', async () => {
  const proxy = await serve({})
  const client = new NodeClient({ allowPrivate: false, proxy: proxy.url }, async () => [
    { address: '127.0.0.1', family: 4 },
  ])
  const sent = client.send(new URL('http://inner.example/'), {
    method: 'GET',
    headers: {},
    signal: AbortSignal.timeout(5000),
  })
  await expect(sent).rejects.toMatchObject({ code: 'blocked_address' })
  expect(proxy.connections()).toBe(0)
})

/** Starts a SOCKS5 proxy that answers every request itself, and records the login and the target. */
async function socksProxy() {
  const seen = {}
  const proxy = createServer(async (socket) => {
    const answer = async (reply) => {
      const [asked] = await once(socket, 'data')
      socket.write(typeof reply === 'function' ? reply(asked) : reply)
      return asked
    }
    const hasLogin = (greeting) => greeting.subarray(2).includes(2)
    if (hasLogin(await answer((greeting) => Buffer.from([5, hasLogin(greeting) ? 2 : 0])))) {
      const login = await answer(Buffer.from([1, 0]))
      seen.login = [login.subarray(2, 2 + login[1]), login.subarray(3 + login[1])].map(String)
    }
    seen.target = (await answer(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]))).subarray(5, -2).toString()
    await answer(`HTTP/1.1 200 OK\r\nconnection: close\r\nx-large: ${LARGE}\r\n\r\n<title>Through</title>`)
    socket.end()
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void proxy.close())
  await once(proxy, 'listening')
  return { seen, host: `127.0.0.1:${proxy.address().port}` }
}

test.each([
  ['', undefined],
  ['a%40b:p%3A%2F%C3%A9@', ['a@b', 'p:/é']],
])('all_proxy may be a SOCKS5 proxy, with the login "%s"', async (written, login) => {
  const { seen, host } = await socksProxy()
  vi.stubEnv('all_proxy', `socks5://${written}${host}`)
  expect((await preview('http://a.example/', options)).title).toBe('Through')
  expect(seen).toEqual({ target: 'a.example', login })
})

test('a user name with no password is sent when forwarding and when tunnelling, and large headers are accepted', async () => {
  const proxy = await serve((_, response) => response.setHeader('x-large', LARGE).end('<title>Through</title>'))
  const logins = []
  proxy.server.on('connect', ({ headers }, socket) => logins.push(headers['proxy-authorization']) && socket.end())
  const through = { ...options, proxy: proxy.url.replace('//', '//KEY:@') }
  expect((await preview('http://a.example/', through)).title).toBe('Through')
  await preview('https://a.example/', through).catch(() => {})
  expect([proxy.requests[0].headers['proxy-authorization'], ...logins]).toEqual(Array(2).fill(`Basic ${btoa('KEY:')}`))
})

test.each(['http', 'https'])('for an %s link, a 407 and a dead proxy are blamed on the proxy', async (scheme) => {
  const proxy = await serve((_, response) => response.writeHead(407).end())
  proxy.server.on('connect', (_, socket) => socket.end('HTTP/1.1 407 Who\r\n\r\n'))
  const failure = (written) =>
    preview(`${scheme}://a.example/`, { ...options, proxy: written }).catch(({ message }) => message)
  expect(await failure(proxy.url)).toMatch(`The proxy ${proxy.url} requires a user name and password`)
  const withLogin = proxy.url.replace('//', '//ada:secret@')
  expect(await failure(withLogin)).toMatch(`The proxy ${proxy.url} refused the user name and password`)
  const dead = `127.0.0.1:${await freePort()}`
  for (const kind of ['http', 'socks5'])
    expect(await failure(`${kind}://ada:secret@${dead}`)).toMatch(`The proxy ${kind}://${dead} did not answer`)
})
