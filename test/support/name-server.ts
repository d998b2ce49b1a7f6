import { createSocket } from 'node:dgram'
import dns from 'node:dns'
import { once } from 'node:events'
import { onTestFinished } from 'vitest'

const A = 1

function questionIn(query) {
  const labels = []
  let at = 12
  for (; query[at] > 0; at += query[at] + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]))
  return { name: labels.join('.').toLowerCase(), type: query.readUInt16BE(at + 1), end: at + 5 }
}

function replyTo(query, { type, end }, { address, ttl = 60 }) {
  const head = Buffer.from(query.subarray(0, end))
  const hasRecord = Boolean(address) && type === A
  head.set([0x81, address ? 0x80 : 0x83, 0, 1, 0, Number(hasRecord), 0, 0, 0, 0], 2)
  if (!hasRecord) return head
  const record = Buffer.from([0xc0, 12, 0, A, 0, 1, 0, 0, 0, 0, 0, 4, ...address.split('.').map(Number)])
  record.writeUInt32BE(ttl, 6)
  return Buffer.concat([head, record])
}

/**
 * Starts a name server and makes the process use it for one test. `answer` returns `{ address, ttl }`, `{}` for an
 * unknown name, or a promise of either. The returned array records each name whose IPv4 address is queried.
 */
export async function nameServer(answer) {
  const asked = []
  const socket = createSocket('udp4')
  let isOpen = true
  socket.on('message', async (query, { port, address }) => {
    const question = questionIn(query)
    if (question.type === A) asked.push(question.name)
    const reply = replyTo(query, question, await answer(question.name))
    if (isOpen) socket.send(reply, port, address)
  })
  await once(socket.bind(0, '127.0.0.1'), 'listening')
  const before = dns.getServers()
  dns.setServers([`127.0.0.1:${socket.address().port}`])
  onTestFinished(() => {
    isOpen = false
    socket.close()
    dns.setServers(before)
  })
  return asked
}
