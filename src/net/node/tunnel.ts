import { once } from 'node:events'
import { type IncomingMessage, request } from 'node:http'
import { isIPv6, type Socket } from 'node:net'
import { unescape as percentDecoded } from 'node:querystring'
import tls from 'node:tls'
import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import { ConnectError, connectTimeoutError } from '../connect-error.ts'
import { Deadline } from '../deadline.ts'
import { codesOf } from '../errors.ts'
import { type Connect, type ConnectTarget, createDirectConnect, serverNameOf, targetOf } from './connect.ts'
import type { Resolve } from './dns/resolve.ts'
import { type ConnectLimits, connectHappyEyeballs } from './happy-eyeballs.ts'
import { proxyAuthError, proxyError, proxyHeaders } from './proxy.ts'

/** This is well below the default timeout, so that an unreachable proxy is reported before the preview times out. */
const PROXY_CONNECT_TIMEOUT = 5000

const authorityOf = ({ host, port }: ConnectTarget): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`

/** Describes a failure to reach the proxy. The cause is dropped, so that it is not mistaken for the site's failure. */
export function toProxyError(proxy: URL, error: unknown): DescryError {
  if (error instanceof DescryError) return error
  const code = codesOf(error)[0] ?? messageOf(error)
  const remedy = /CERT|UNABLE_TO_/.test(code)
    ? 'For a private authority, set NODE_EXTRA_CA_CERTS'
    : 'Check that it is running, and check its address in the option "proxy" or the environment'
  return proxyError(proxy, `did not answer as a proxy should (${code}). ${remedy}`)
}

function tunnelRefusedError(proxy: URL, target: ConnectTarget, response: string): DescryError {
  const problem = `did not connect to ${authorityOf(target)} (${response}). Check the link, and what the proxy allows`
  return proxyError(proxy, problem, new ConnectError(response))
}

/** The operator chooses the proxy, so the SSRF guard does not apply to the proxy's own address. */
export async function connectToProxy(proxy: URL, { signal }: ConnectLimits, resolve: Resolve): Promise<Socket> {
  const target = targetOf(proxy)
  const secure = proxy.protocol === 'https:' ? { servername: serverNameOf(target.host) } : undefined
  const connect = createDirectConnect(({ host }) => resolve(host, signal))
  return connect(target, { signal, timeout: PROXY_CONNECT_TIMEOUT }, secure).catch((error: unknown) => {
    throw toProxyError(proxy, error)
  })
}

async function openHttpTunnel(socket: Socket, proxy: URL, target: ConnectTarget): Promise<void> {
  const path = authorityOf(target)
  const headers = { ...proxyHeaders(proxy), host: path, connection: 'keep-alive' }
  const connectRequest = request({
    method: 'CONNECT',
    path,
    headers,
    createConnection: () => socket,
    maxHeaderSize: 128 * 1024,
  })
  const [{ statusCode = 0 }] = (await once(connectRequest.on('error', () => {}).end(), 'connect')) as [IncomingMessage]
  if (statusCode === 407) throw proxyAuthError(proxy, 'status 407')
  if (statusCode < 200 || statusCode > 299) throw tunnelRefusedError(proxy, target, `status ${statusCode}`)
}

async function openSocksTunnel(socket: Socket, proxy: URL, target: ConnectTarget): Promise<void> {
  const { SocksClient } = await import('socks')
  const [userId, password] = [proxy.username, proxy.password].map((part) => percentDecoded(part))
  await SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { ...targetOf(proxy), type: 5, userId, password },
    destination: target,
  }).catch((error: unknown) => {
    // The library's error contains the password, so only its message is used.
    const message = messageOf(error)
    if (/authentication/i.test(message)) throw proxyAuthError(proxy, message)
    throw /rejected connection/.test(message) ? tunnelRefusedError(proxy, target, message) : new Error(message)
  })
}

/** Returns a `Connect` that tunnels through the proxy with HTTP CONNECT or SOCKS5. */
export function createTunnelConnect(proxy: URL, resolve: Resolve): Connect {
  return async (target, limits, secure) => {
    const socket = await connectToProxy(proxy, limits, resolve)
    let deadline: Deadline | undefined
    try {
      deadline = new Deadline(limits.timeout, limits.signal)
      const openTunnel = proxy.protocol === 'socks5:' ? openSocksTunnel : openHttpTunnel
      await deadline.race(openTunnel(socket, proxy, target)).catch((error: unknown) => {
        throw hasCode(error, 'timeout') ? connectTimeoutError(limits.timeout) : toProxyError(proxy, error)
      })
      if (!secure) return socket
      const open = (): Socket => tls.connect({ ...secure, host: target.host, socket })
      return await connectHappyEyeballs({ ...limits, open, addresses: async () => [], readyAt: 'secureConnect' })
    } catch (error) {
      socket.destroy()
      throw error
    } finally {
      deadline?.end()
    }
  }
}
