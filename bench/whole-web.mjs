// Simulates the web on loopback, with a name server, a certificate authority and a corpus's pages at their own URLs.
import { execFile, execFileSync } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import http from 'node:http'
import https from 'node:https'
import { join } from 'node:path'
import { createSecureContext } from 'node:tls'
import { promisify } from 'node:util'
import sharp from 'sharp'
import { readLabels } from './corpus.mjs'

const A_RECORD = 1
const PICTURE = /\.(?:png|jpe?g|gif|webp|avif|ico|svg)\b/i

const after = (milliseconds, work) => (milliseconds ? setTimeout(work, milliseconds) : work())

/** Starts a name server that resolves every name to 127.0.0.1. */
async function startNameServer(web) {
  const socket = createSocket('udp4').on('message', (query, { port, address }) => {
    const end = query.indexOf(0, 12) + 5
    const isForAddress = query.readUInt16BE(end - 4) === A_RECORD
    const head = Buffer.from([query[0], query[1], 0x81, 0x80, 0, 1, 0, Number(isForAddress), 0, 0, 0, 0])
    const answer = Buffer.from(isForAddress ? [0xc0, 12, 0, A_RECORD, 0, 1, 0, 0, 1, 44, 0, 4, 127, 0, 0, 1] : [])
    after(web.roundTrip, () => socket.send(Buffer.concat([head, query.subarray(12, end), answer]), port, address))
  })
  await once(socket.bind(53, '127.0.0.1'), 'listening')
}

/**
 * Creates a certificate authority. Returns its certificate's path, and a callback that issues host certificates on
 * demand.
 */
function startAuthority(cwd) {
  const newKey = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem'
  execFileSync('openssl', `${newKey} -subj /CN=authority -out authority.pem`.split(' '), { cwd, stdio: 'ignore' })
  const key = readFileSync(join(cwd, 'key.pem'))
  const contexts = new Map()
  async function issue(host) {
    const signing = 'req -x509 -key key.pem -CA authority.pem -CAkey key.pem -subj /CN=site -addext'.split(' ')
    const { stdout: cert } = await promisify(execFile)('openssl', [...signing, `subjectAltName=DNS:${host}`], { cwd })
    return createSecureContext({ key, cert })
  }
  function SNICallback(host, done) {
    if (!contexts.has(host)) contexts.set(host, issue(host))
    contexts.get(host).then((context) => done(null, context), done)
  }
  return { authority: join(cwd, 'authority.pem'), SNICallback }
}

/**
 * Serves the pages gzipped. Any URL with an image extension gets an image, and every other URL gets a 404. Set
 * `roundTrip` on the result to delay each lookup, handshake and reply by that many milliseconds.
 */
export async function startWeb(folder, scratch) {
  const keyOf = ({ host, pathname, search }) => host + pathname + search
  const pages = new Map(readLabels(folder).map((row) => [keyOf(new URL(row.url)), row]))
  const picture = await sharp({ create: { width: 1200, height: 630, channels: 3, background: 'teal' } })
    .png()
    .toBuffer()
  const { authority, SNICallback } = startAuthority(scratch)
  const web = { authority, requests: 0, roundTrip: 0 }
  const used = new WeakSet()

  function answer({ headers, url, socket }, response) {
    web.requests++
    // A new connection costs one round trip for TCP, and another for TLS 1.3.
    const handshakes = used.has(socket) ? 0 : socket.encrypted ? 2 : 1
    used.add(socket)
    const send = (status, type, body, more) =>
      after((handshakes + 1) * web.roundTrip, () =>
        response.writeHead(status, { 'content-type': type, 'content-length': body.length, ...more }).end(body),
      )
    const page = pages.get(headers.host + url)
    if (page) send(200, page.contentType, readFileSync(join(folder, page.file)), { 'content-encoding': 'gzip' })
    else if (PICTURE.test(url)) send(200, 'image/png', picture)
    else send(404, 'text/plain', 'Not found')
  }
  await startNameServer(web)
  await once(http.createServer(answer).listen(80, '127.0.0.1'), 'listening')
  await once(https.createServer({ SNICallback }, answer).listen(443, '127.0.0.1'), 'listening')
  return web
}
