// A process that preloads this file makes every connection to one loopback server, whatever the host. It makes no DNS
// lookups, and sends https requests without TLS.
import { syncBuiltinESMExports } from 'node:module'
import net from 'node:net'
import tls from 'node:tls'

function dial() {
  const socket = new net.Socket().connect(Number(process.env.STAND_IN_PORT), '127.0.0.1')
  return socket.once('connect', () => socket.emit('secureConnect'))
}

net.connect = net.createConnection = tls.connect = dial
syncBuiltinESMExports()
