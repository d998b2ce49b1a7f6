import { connect } from 'node:net'

/**
 * Sends `count` requests over keep-alive connections, one at a time on each. The run fails on any response that is not
 * a 200 with the `expected` header. It reads raw sockets, so that the client costs less than the server it measures.
 */
export async function drive(port, { connections, count, pathOf, expected = '' }) {
  let sent = 0
  const oneConnection = () =>
    new Promise((done, fail) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1')
      let received = ''
      const next = () => {
        if (sent < count) return socket.write(`GET ${pathOf(sent++)} HTTP/1.1\r\nhost: 127.0.0.1\r\n\r\n`)
        done()
        socket.destroy()
      }
      socket.on('connect', next).on('error', fail)
      socket.on('close', () => fail(new Error('The server hung up')))
      socket.on('data', (piece) => {
        received += piece
        const bodyAt = received.indexOf('\r\n\r\n') + 4
        if (bodyAt < 4 || received.length < bodyAt + Number(/content-length: (\d+)/i.exec(received)[1])) return
        if (!received.startsWith('HTTP/1.1 200') || !received.includes(expected)) return fail(new Error(received))
        received = ''
        next()
      })
    })
  const start = performance.now()
  await Promise.all(Array.from({ length: connections }, oneConnection))
  return { count, seconds: (performance.now() - start) / 1000 }
}
