import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { certificate, serveSecurely } from '../support/certificates.ts'
import { descry } from '../support/command.ts'
import { programPath } from '../support/programs.ts'
import { LOCAL, serve } from '../support/server.ts'

const host = 'IP:127.0.0.1'

/** Creates a root, two intermediates and a site. Each certificate has the URL at which its issuer is published. */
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

const previewTrusting = (root, links, allowed = '127.0.0.1') =>
  descry([...links, '--json', '--side-requests=false', `--allow-private=${allowed}`], {
    env: { NODE_EXTRA_CA_CERTS: root.path },
  })

describe.skipIf(!programPath('openssl'))('a server that leaves out its issuers', () => {
  test('is reached after each missing issuer is fetched once', async () => {
    const { root, site, publisher } = await chain()
    const { stdout, status } = await previewTrusting(root, [`${site.url}/a`, `${site.url}/b`])
    expect(status).toBe(0)
    expect(stdout.match(/"title": ?"Tides"/g)).toHaveLength(2)
    expect(publisher.requests.map(({ url }) => url)).toEqual(['/lower', '/upper'])
  })

  test('gets no request where the chain ends in a root that was only fetched', async () => {
    const { site, publisher } = await chain({ publishesRoot: true })
    await expect(preview(site.url, LOCAL)).rejects.toThrow(/did not send its issuer's certificate/)
    expect(publisher.requests).toHaveLength(3)
    expect(site.requests).toEqual([])
  })

  test('gets no request where its certificate is for another name', async () => {
    const { root, site } = await chain({ siteHost: 'DNS:other.test' })
    const { stdout, stderr } = await previewTrusting(root, [site.url])
    expect(stdout + stderr).toContain('for another name')
    expect(site.requests).toEqual([])
  })

  test('cannot send Descry to an address that the guard refuses', async () => {
    const { root, site, publisher } = await chain()
    const { stdout, stderr } = await previewTrusting(root, [site.url], `127.0.0.1:${site.port}`)
    expect(stdout + stderr).toContain("did not send its issuer's certificate")
    expect(publisher.connections()).toBe(0)
    expect(site.requests).toEqual([])
  })

  test('a self-signed certificate is rejected, with no fallback to http', async () => {
    const site = await serveSecurely(certificate('Site', { host }))
    await expect(preview(`127.0.0.1:${site.port}`, LOCAL)).rejects.toThrow(/certificate is not trusted/)
    expect(site.requests).toEqual([])
  })
})
