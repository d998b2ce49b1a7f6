import { once } from 'node:events'
import { type IncomingMessage, request } from 'node:http'
import { isIPv6, type Socket } from 'node:net'
import { unescape as percentDecoded } from 'node:querystring'
import tls from 'node:tls'
import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import { Deadline } from '../deadline.ts'
import { codesOf } from '../failures.ts'
import { tooSlow, Unconnected } from '../unconnected.ts'
import { directRoute, type Route, serverNameOf, type Target, targetOf } from './dialler.ts'
import type { Resolve } from './names/resolve.ts'
import { proxyHeaders, proxyProblem, wantsLogin } from './proxy.ts'
import { type Dial, raceToConnect } from './race.ts'

/** Well inside the usual timeout, so that a proxy that is gone is named before that ends. */
const PROXY_PATIENCE = 5000

const authorityOf = ({ host, port }: Target): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`

/** What went wrong between here and the proxy. It keeps no cause that could pass for the site's own failure. */
export function proxyFailure(proxy: URL, error: unknown): DescryError {
  if (error instanceof DescryError) return error
  const code = codesOf(error)[0] ?? messageOf(error)
  const remedy = /CERT|UNABLE_TO_/.test(code)
    ? 'For a private authority, set NODE_EXTRA_CA_CERTS'
    : 'Check that it runs, and its address in the option "proxy" or the environment'
  return proxyProblem(proxy, `did not answer as a proxy should (${code}). ${remedy}`)
}

function notPassedOn(proxy: URL, target: Target, answer: string): DescryError {
  const problem = `did not connect to ${authorityOf(target)} (${answer}). Check the link, and what the proxy allows`
  return proxyProblem(proxy, problem, new Unconnected(answer))
}

/** The proxy's own address is the operator's choice, so the guard has no say in it. */
export async function connectToProxy(proxy: URL, { signal }: Dial, resolve: Resolve): Promise<Socket> {
  const target = targetOf(proxy)
  const secure = proxy.protocol === 'https:' ? { servername: serverNameOf(target.host) } : undefined
  const route = directRoute(({ host }) => resolve(host, signal))
  return route(target, { signal, patience: PROXY_PATIENCE }, secure).catch((error: unknown) => {
    throw proxyFailure(proxy, error)
  })
}

async function askByConnect(socket: Socket, proxy: URL, target: Target): Promise<void> {
  const path = authorityOf(target)
  const headers = { ...proxyHeaders(proxy), host: path, connection: 'keep-alive' }
  const asking = request({
    method: 'CONNECT',
    path,
    headers,
    createConnection: () => socket,
    maxHeaderSize: 128 * 1024,
  })
  const [{ statusCode = 0 }] = (await once(asking.on('error', () => {}).end(), 'connect')) as [IncomingMessage]
  if (statusCode === 407) throw wantsLogin(proxy, 'status 407')
  if (statusCode < 200 || statusCode > 299) throw notPassedOn(proxy, target, `status ${statusCode}`)
}

async function askBySocks(socket: Socket, proxy: URL, target: Target): Promise<void> {
  const { SocksClient } = await import('socks')
  const [userId, password] = [proxy.username, proxy.password].map((part) => percentDecoded(part))
  await SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { ...targetOf(proxy), type: 5, userId, password },
    destination: target,
  }).catch((error: unknown) => {
    // Its error holds the password, so only the message is used.
    const message = messageOf(error)
    if (/authentication/i.test(message)) throw wantsLogin(proxy, message)
    throw /rejected connection/.test(message) ? notPassedOn(proxy, target, message) : new Error(message)
  })
}

/** Connections that the proxy passes on, byte for byte. */
export function tunnelRoute(proxy: URL, resolve: Resolve): Route {
  return async (target, dial, secure) => {
    const socket = await connectToProxy(proxy, dial, resolve)
    let deadline: Deadline | undefined
    try {
      deadline = new Deadline(dial.patience, dial.signal)
      const ask = proxy.protocol === 'socks5:' ? askBySocks : askByConnect
      await deadline.race(ask(socket, proxy, target)).catch((error: unknown) => {
        throw hasCode(error, 'timeout') ? tooSlow(dial.patience) : proxyFailure(proxy, error)
      })
      if (!secure) return socket
      const open = (): Socket => tls.connect({ ...secure, host: target.host, socket })
      return await raceToConnect({ ...dial, open, addresses: async () => [], readyAt: 'secureConnect' })
    } catch (error) {
      socket.destroy()
      throw error
    } finally {
      deadline?.end()
    }
  }
}
