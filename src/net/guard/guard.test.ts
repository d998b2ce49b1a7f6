import { describe, expect, test } from 'vitest'
import { mockFetch, redirect, serve } from '../../../test/support/server.ts'
import { preview } from '../../index.ts'
import { NodeClient } from '../node/client.ts'
import { createGuardedLookup } from '../node/connect.ts'
import { AddressGuard } from './guard.ts'

const BLOCKED = { code: 'blocked_address' }

/** Calls only the address check, so no connection is made. */
function verdict(host, allowPrivate = false) {
  try {
    new AddressGuard(allowPrivate).checkUrl(new URL(`http://${host}/`))
    return 'allowed'
  } catch (error) {
    return /leads to a (\S+) address/.exec(error.message)[1]
  }
}

describe('the SSRF guard’s address check', () => {
  test.each(
    Object.entries({
      loopback:
        '127.0.0.1 127.9 2130706433 0x7f000001 0177.0.0.1 １２７.０.０.１ 127.0.0.1. localhost LOCALHOST. a.localhost [::1] [::ffff:127.0.0.1] [64:ff9b::7f00:1]',
      private: '10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 [fd00::1] [fc00::1] [::ffff:a00:1] [64:ff9b::10.0.0.1]',
      'link-local': '169.254.169.254 [fe80::1] [::ffff:a9fe:a9fe]',
      shared: '100.64.0.1 100.127.255.255',
      multicast: '224.0.0.1 [ff02::1]',
      reserved:
        '0 0.0.0.0 0.1.2.3 255.255.255.255 240.0.0.1 192.0.0.8 192.0.2.1 198.18.0.1 203.0.113.1 168.63.129.16 [::] [::7f00:1] [::ffff:0:7f00:1] [64:ff9b:1::1] [2002:7f00:1::] [2001::1] [2001:db8::1] [fec0::1] [100::1]',
      allowed:
        '8.8.8.8 172.32.0.1 100.128.0.1 [2606:4700::1] [::ffff:8.8.8.8] [64:ff9b::808:808] example.com 10.example.com localhost.example',
    }).flatMap(([range, hosts]) => hosts.split(' ').map((host) => [host, range])),
  )('%s is %s', (host, range) => {
    expect(verdict(host)).toBe(range)
  })

  test.each([
    [true, '10.0.0.1', 'allowed'],
    [['10.1.0.0/16'], '10.1.2.3', 'allowed'],
    [['10.1.0.0/16'], '[::ffff:10.1.2.3]', 'allowed'],
    [['10.1.0.0/16'], '10.2.0.1', 'private'],
    [['fd00::/8', '::1'], '[::1]', 'allowed'],
    [['127.0.0.1:8080'], '127.0.0.1:8080', 'allowed'],
    [['127.0.0.1:8080'], '127.0.0.1:6379', 'loopback'],
    [['localhost'], 'localhost:3000', 'allowed'],
    [['localhost'], '127.0.0.1', 'loopback'],
  ])('with allowPrivate %j, %s is %s', (allowPrivate, host, expected) => {
    expect(verdict(host, allowPrivate)).toBe(expected)
  })

  test('an entry that is neither range nor host is quoted in the error', () => {
    expect(() => new AddressGuard(['10.0.0.0/40'])).toThrow(/"10.0.0.0\/40" in allowPrivate/)
  })
})

describe('the guarded DNS lookup', () => {
  const lookUp = async (host, addresses, allowPrivate = false) => {
    const resolve = async () => addresses.map((address) => ({ address }))
    const found = await createGuardedLookup(new AddressGuard(allowPrivate), resolve)({ host, port: 443 })
    return found.map(({ address }) => address)
  }

  test('hands the socket only the addresses that passed', async () => {
    expect(await lookUp('mixed.example', ['10.0.0.1', '8.8.8.8', 'fe80::1%eth0'])).toEqual(['8.8.8.8'])
    await expect(lookUp('inner.example', ['10.0.0.1', '::1'])).rejects.toMatchObject(BLOCKED)
  })

  test('lets a listed host, or a subdomain of a listed pattern, resolve to anything', async () => {
    expect(await lookUp('Wiki.corp', ['10.0.0.1'], ['wiki.corp'])).toEqual(['10.0.0.1'])
    expect(await lookUp('a.corp', ['10.0.0.1'], ['*.corp'])).toEqual(['10.0.0.1'])
    await expect(lookUp('a.wiki.corp', ['10.0.0.1'], ['wiki.corp'])).rejects.toMatchObject(BLOCKED)
  })

  test('stops a public-looking name that leads to this machine, before any connection', async () => {
    const site = await serve({ '/': 'hello' })
    const send = async (allowPrivate) => {
      const client = new NodeClient({ allowPrivate }, async () => [{ address: '127.0.0.1', family: 4 }])
      const request = { method: 'GET', headers: {}, signal: AbortSignal.timeout(5000) }
      return client.send(new URL(`http://rebound.example:${site.port}/`), request).finally(() => client.close())
    }
    await expect(send(false)).rejects.toMatchObject(BLOCKED)
    expect(site.connections()).toBe(0)
    expect((await send(['rebound.example'])).status).toBe(200)
  })
})

describe('a preview', () => {
  test('is guarded by default, even once a connection is open for a caller who allowed it', async () => {
    const site = await serve({ '/': '<title>Inside</title>' })
    await preview(site.url, { allowPrivate: true, sideRequests: false })
    await expect(preview(site.url)).rejects.toMatchObject(BLOCKED)
    expect(site.requests).toHaveLength(1)
  })

  test('is guarded on redirects, meta refreshes and side requests', async () => {
    const inner = await serve({ '/': '<title>Inside</title>' })
    const outer = await serve({
      '/moved': redirect(inner.url),
      '/refresh': `<meta http-equiv=refresh content="0;url=${inner.url}">`,
      '/page': '<title>Outside</title>',
      '/favicon.ico': redirect(inner.url),
    })
    const options = { allowPrivate: [`127.0.0.1:${outer.port}`] }
    await expect(preview(`${outer.url}/moved`, options)).rejects.toMatchObject(BLOCKED)
    await expect(preview(`${outer.url}/refresh`, options)).rejects.toMatchObject(BLOCKED)
    expect((await preview(`${outer.url}/page`, options)).warnings[0].message).toMatch(/loopback/)
    expect(inner.connections()).toBe(0)
  })

  test('is guarded in front of the caller’s fetch', async () => {
    const { fetch, calls } = mockFetch(
      () => new Response(null, { status: 302, headers: { location: 'http://10.0.0.1/' } }),
    )
    await expect(preview('a.example', { fetch })).rejects.toMatchObject(BLOCKED)
    expect(calls).toHaveLength(1)
  })
})
