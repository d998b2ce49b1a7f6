import { execFileSync } from 'node:child_process'
import { X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { scratchFolder } from './command.ts'

/** Creates a certificate that is signed by `issuer`, or else self-signed. Without `host`, it is a CA certificate. */
export function certificate(name, { issuer, host, issuerAt } = {}) {
  const folder = scratchFolder()
  const [keyPath, path] = ['key.pem', 'cert.pem'].map((file) => join(folder, file))
  const extensions = [
    `basicConstraints=critical,CA:${host ? 'FALSE' : 'TRUE'}`,
    ...(host ? [`subjectAltName=${host}`] : []),
    ...(issuerAt ? [`authorityInfoAccess=caIssuers;URI:${issuerAt}`] : []),
  ]
  const args = [
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -config /dev/null'.split(' '),
    ...['-subj', `/CN=${name}`, '-keyout', keyPath, '-out', path],
    ...(issuer ? ['-CA', issuer.path, '-CAkey', issuer.keyPath] : []),
    ...extensions.flatMap((extension) => ['-addext', extension]),
  ]
  execFileSync('openssl', args, { stdio: 'pipe' })
  const cert = readFileSync(path, 'utf8')
  return { path, keyPath, cert, key: readFileSync(keyPath), der: new X509Certificate(cert).raw }
}

/** Starts an https server that sends only this certificate, without its chain. */
export async function serveSecurely({ cert, key }) {
  const requests = []
  const server = createServer({ cert, key }, (request, response) => {
    requests.push(request.url)
    response.setHeader('connection', 'close').end('<title>Tides</title>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const { port } = server.address()
  return { url: `https://127.0.0.1:${port}`, port, requests }
}
