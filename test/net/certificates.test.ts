import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { certificate, serveSecurely } from '../support/certificates.ts'
import { descry } from '../support/command.ts'
import { programPath } from '../support/programs.ts'
import { LOCAL, serve } from '../support/server.ts'

const host = 'IP:127.0.0.1'

/** A root, and a site whose certificate is two issuers below it. Each names where its issuer is published. */
async function chain({ publishesRoot = false, siteHost = host } = {}) {
  const files = {}
  const publisher = await serve(({ url }, response) => response.writeHead(files[url] ? 200 : 404).end(files[url]))
  const root = certificate('Root')
  const upper = certificate('Upper', { issuer: root, issuerAt: `${publisher.url}/root` })
  const lower = certificate('Lower', { issuer: upper, issuerAt: `${publisher.url}/upper` })
  Object.assign(files, { '/lower': lower.der, '/upper': upper.cert, '/root': publishesRoot && root.der })
  const site = await serveSecurely(
    certificate('Site', { issuer: lower, host: siteHost, issuerAt: `${publisher.url}/lower` }),
  )
  return { root, site, publisher }
}

const trusting = (root, links, allowed = '127.0.0.1') =>
  descry([...links, '--json', '--side-requests=false', `--allow-private=${allowed}`], {
    env: { NODE_EXTRA_CA_CERTS: root.path },
  })

describe.skipIf(!programPath('openssl'))('a server that leaves out its issuers', () => {
  test('is reached once they are fetched, each once', async () => {
    const { root, site, publisher } = await chain()
    const { stdout, status } = await trusting(root, [`${site.url}/a`, `${site.url}/b`])
    expect([status, stdout.match(/"title": ?"Tides"/g)?.length]).toEqual([0, 2])
    expect(publisher.requests.map(({ url }) => url)).toEqual(['/lower', '/upper'])
  })

  test('gets no request where the chain ends in a root that was only fetched', async () => {
    const { site, publisher } = await chain({ publishesRoot: true })
    await expect(preview(site.url, LOCAL)).rejects.toThrow(/certificate comes without that of its issuer/)
    expect([publisher.requests.length, site.requests]).toEqual([3, []])
  })

  test('gets no request where its certificate is for another name', async () => {
    const { root, site } = await chain({ siteHost: 'DNS:other.test' })
    const { stdout, stderr } = await trusting(root, [site.url])
    expect([stdout + stderr, site.requests]).toEqual([expect.stringContaining('for another name'), []])
  })

  test('cannot send Descry to an address that the guard refuses', async () => {
    const { root, site, publisher } = await chain()
    const { stdout, stderr } = await trusting(root, [site.url], `127.0.0.1:${site.port}`)
    expect(stdout + stderr).toContain('without that of its issuer')
    expect([publisher.connections(), site.requests]).toEqual([0, []])
  })

  test('a certificate that signs itself is not trusted, nor a reason to try http', async () => {
    const site = await serveSecurely(certificate('Site', { host }))
    await expect(preview(`127.0.0.1:${site.port}`, LOCAL)).rejects.toThrow(/certificate is not trusted/)
    expect(site.requests).toEqual([])
  })
})
