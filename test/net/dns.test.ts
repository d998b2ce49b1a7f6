import dns from 'node:dns'
import { expect, onTestFinished, test, vi } from 'vitest'
import { preview } from '../../src/index.ts'
import { cachingResolver } from '../../src/net/node/dns/resolve.ts'
import { parseHosts, parseSearch } from '../../src/net/node/dns/system-config.ts'
import { nameServer } from '../support/name-server.ts'
import { LOCAL, serve } from '../support/server.ts'

const LOOPBACK = { address: '127.0.0.1' }
const never = () => new Promise(() => {})

function resolverOn(config) {
  const resolve = cachingResolver(() => ({ hosts: new Map(), search: [], ndots: 1, hasIpv6: false, ...config }))
  return async (host) => (await resolve(host)).map(({ address }) => address)
}

test('16 hanging DNS lookups do not block another preview', async () => {
  const asked = await nameServer((name) => (name.startsWith('dead') ? never() : LOOPBACK))
  const site = await serve({ '/': '<title>Tides</title>' })
  const controller = new AbortController()
  let settled = 0
  const dead = Array.from({ length: 16 }, (_, index) =>
    preview(`http://dead${index}.test/`, { ...LOCAL, signal: AbortSignal.any([controller.signal]) }).catch(
      () => settled++,
    ),
  )
  await expect.poll(() => new Set(asked).size).toBe(16)
  expect((await preview(`http://alive.test:${site.port}/`, LOCAL)).title).toBe('Tides')
  expect(settled).toBe(0)
  controller.abort()
  await Promise.all(dead)
})

test('200 names are queried concurrently, so a server that waits for all of them can answer', async () => {
  const waiting = new Map()
  await nameServer(
    (name) =>
      new Promise((resolve) => {
        waiting.set(name, [...(waiting.get(name) ?? []), resolve])
        if (waiting.size === 200) for (const each of [...waiting.values()].flat()) each(LOOPBACK)
      }),
  )
  const found = await Promise.all(Array.from({ length: 200 }, (_, index) => `n${index}.test`).map(resolverOn()))
  expect(found.flat()).toEqual(Array(200).fill('127.0.0.1'))
})

test('concurrent lookups share one query, and the answer is cached for its TTL', async () => {
  const asked = await nameServer(() => ({ ...LOOPBACK, ttl: 30 }))
  const resolve = resolverOn()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  await Promise.all([resolve('kept.test'), resolve('kept.test')])
  vi.setSystemTime(Date.now() + 29_000)
  await resolve('kept.test')
  expect(asked).toHaveLength(1)
  vi.setSystemTime(Date.now() + 2000)
  await resolve('kept.test')
  expect(asked).toHaveLength(2)
})

test('the hosts file goes first, and search domains are tried', async () => {
  const asked = await nameServer((name) => (name === 'wiki.two.test' ? LOOPBACK : {}))
  const hosts = parseHosts('\ufeff# mine\r\n127.0.0.9\tPinned.test alias # note\r\n::1 pinned.test')
  const resolve = resolverOn({ hosts, ...parseSearch('search old.test\nsearch one.test two.test', {}) })
  expect(await resolve('pinned.test')).toEqual(['127.0.0.9', '::1'])
  expect(await resolve('wiki')).toEqual(['127.0.0.1'])
  expect(asked).toEqual(['wiki.one.test', 'wiki.two.test'])
})

test.each([
  ['does not know', () => ({})],
  ['is silent on', never],
])('the system is asked for a name that the name server %s', async (_, answer) => {
  await nameServer(answer)
  vi.spyOn(dns.promises, 'lookup').mockResolvedValue([{ address: '127.0.0.7', family: 4 }])
  expect(await resolverOn()('printer.test')).toEqual(['127.0.0.7'])
})

test('the SSRF guard checks the resolved address before any connection is made', async () => {
  await nameServer(() => LOOPBACK)
  const site = await serve({})
  await expect(preview(`http://inner.test:${site.port}/`)).rejects.toMatchObject({ code: 'blocked_address' })
  expect(site.connections()).toBe(0)
})
