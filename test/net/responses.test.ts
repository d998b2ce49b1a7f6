import { once } from 'node:events'
import { createServer } from 'node:net'
import zlib, { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createPreviewer, preview } from '../../src/index.ts'
import { LOCAL, serve } from '../support/server.ts'

const PAGE = '<title>Marée</title>'
const TYPE = 'text/html; charset=utf-8'
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))
const sentAs = (body, headers) =>
  serve((_, response) => response.writeHead(200, { 'content-type': TYPE, ...headers }).end(body))

describe('a content coding', () => {
  const gzip = gzipSync(PAGE)
  const withFullHeader = bytes(
    gzip.subarray(0, 3),
    [30],
    gzip.subarray(4, 10),
    [2, 0, 0, 0],
    'a.html\0A note\0',
    [0, 0],
    gzip.subarray(10),
  )

  test.each([
    ['gzip', 'gzip', gzip],
    ['gzip', 'X-GZIP', gzip],
    ['gzip with every part of a header', 'gzip', withFullHeader],
    ['gzip without its end', 'gzip', gzip.subarray(0, -8)],
    ['gzip with a wrong checksum', 'gzip', bytes(gzip.subarray(0, -8), '12345678')],
    ['gzip with a note after it', 'gzip', bytes(gzip, '\n<!-- cached -->')],
    ['gzip in three members', 'gzip', bytes(...['<title>Ma', '', 'rée</title>'].map((part) => gzipSync(part)))],
    ['gzip', 'deflate', gzip],
    ['deflate', 'deflate', deflateSync(PAGE)],
    ['deflate', 'gzip', deflateSync(PAGE)],
    ['bare deflate', 'deflate', deflateRawSync(PAGE)],
    ['brotli', 'br', brotliCompressSync(PAGE)],
    ['brotli over gzip', 'gzip, br', brotliCompressSync(gzip)],
    ...['gzip', 'deflate', 'br', 'zstd', 'utf-8'].map((label) => ['plain text', label, PAGE]),
  ])('%s labelled %s is read', async (_, label, body) => {
    const site = await sentAs(body, { 'content-encoding': label })
    expect(await preview(site.url, LOCAL)).toMatchObject({ title: 'Marée', warnings: [] })
  })

  test('is read when it comes a byte at a time', async () => {
    const site = await serve(async (_, response) => {
      response.writeHead(200, { 'content-type': TYPE, 'content-encoding': 'gzip' })
      for (const byte of bytes(gzipSync('<html>'), withFullHeader))
        await new Promise((sent) => response.write(Buffer.of(byte), () => setTimeout(sent)))
      response.end()
    })
    expect((await preview(site.url, LOCAL)).title).toBe('Marée')
  })

  test('that is not a compression does not hide the size', async () => {
    const site = await sentAs(Buffer.alloc(100_000), { 'content-encoding': 'UTF-8', 'content-length': 100_000 })
    expect((await preview(site.url, LOCAL)).size).toBe(100_000)
  })

  test('unrequested zstd is decoded, or else named in the error', async () => {
    const { length } = Buffer.from(PAGE)
    const frame = bytes([0x28, 0xb5, 0x2f, 0xfd, 0x20, length, (length << 3) | 1, 0, 0], PAGE)
    const result = await preview((await sentAs(frame, { 'content-encoding': 'zstd' })).url, LOCAL).catch(
      (error) => error,
    )
    expect(result.title ?? result.message).toMatch(zlib.createZstdDecompress ? /^Marée$/ : /zstd/)
  })
})

test.each([
  [['text/html; charset=iso-8859-1', TYPE], 'utf-8'],
  [['text/html; charset=koi8-r', 'text/html'], 'koi8-r'],
  [['text/plain; charset=koi8-r', 'text/html'], 'utf-8'],
])('the content types %j give %s', async (types, charset) => {
  expect((await preview((await sentAs(PAGE, { 'content-type': types })).url, LOCAL)).charset).toBe(charset)
})

/** Starts a TCP server that sends `reply(n)` for the nth request on a connection, or hangs up if that is undefined. */
async function rawServer(reply) {
  const sockets = []
  const server = createServer((socket) => {
    let count = 0
    sockets.push(socket)
    socket.on('error', () => {})
    socket.on('data', () => {
      const answer = reply(count++)
      return answer ? socket.write(answer) : socket.end()
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  return { url: `http://127.0.0.1:${server.address().port}`, sockets }
}

describe('malformed responses that browsers accept', () => {
  const LENGTH = Buffer.byteLength(PAGE)
  const replyWith = (more = '', body = PAGE) =>
    `HTTP/1.1 200 OK\r\ncontent-type: ${TYPE}\r\n${more}content-length: ${LENGTH}\r\n\r\n${body}`

  test.each([
    ['a control character in a cookie', replyWith('set-cookie: a=\x01b\r\n')],
    ['a folded header', replyWith('x-a: 1\r\n  2\r\n')],
    ['bare line feeds', replyWith().replaceAll('\r', '')],
    [
      'a length beside chunks',
      replyWith('transfer-encoding: chunked\r\n', `${LENGTH.toString(16)}\r\n${PAGE}\r\n0\r\n\r\n`),
    ],
    ['a 100 that nobody asked for', `HTTP/1.1 100 Continue\r\n\r\n${replyWith()}`],
  ])('%s', async (_, reply) => {
    const site = await rawServer(() => reply)
    expect(await preview(site.url, { ...LOCAL, include: ['raw'] })).toMatchObject({ title: 'Marée', warnings: [] })
  })

  test('a keep-alive connection that is closed just as it is reused', async () => {
    let hangUps = 0
    const site = await rawServer((count) => (count === 0 ? replyWith() : void hangUps++))
    const previewer = createPreviewer(LOCAL)
    onTestFinished(previewer.close)
    for (let page = 0; page < 6; page++) expect((await previewer.preview(`${site.url}/${page}`)).title).toBe('Marée')
    expect(hangUps).toBeGreaterThan(0)
  })

  test.each([
    [undefined, /connection was cut/, 1],
    ['220 mail.example ready\r\n', /not valid HTTP/, 2],
  ])('the response %j is still an error', async (reply, message, connections) => {
    const site = await rawServer(() => reply)
    await expect(preview(site.url, LOCAL)).rejects.toThrow(message)
    expect(site.sockets).toHaveLength(connections)
  })
})
