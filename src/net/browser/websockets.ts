import type { WebSocketRoute } from 'playwright-core'
import { Agent, WebSocket } from 'undici'
import { webUrl } from '../../text/links/parse.ts'
import { networkError } from '../errors.ts'
import { checkUrlPolicy } from '../guard/policy.ts'
import {
  createDirectConnect,
  createGuardedLookup,
  DEFAULT_CONNECT_TIMEOUT,
  serverNameOf,
  targetOf,
  toUndiciConnector,
} from '../node/connect.ts'
import { resolveName } from '../node/dns/resolve.ts'
import { proxyFor } from '../node/proxy.ts'
import { userAgentOf } from '../request-headers.ts'
import type { Relay } from './relay.ts'
import type { RenderRequest } from './renderer.ts'

/** Relays a page's WebSocket, subject to the SSRF guard and the URL policy. Returns a function that closes it. */
export function relaySocket(
  route: WebSocketRoute,
  relay: Relay,
  { settings, fetcher }: RenderRequest,
): (() => void) | undefined {
  const url = webUrl(route.url().replace(/^ws/, 'http'))
  const refuse = (error?: unknown): undefined => {
    if (error && url) relay.warnOf(networkError(error, url))
    route.close({ code: 1008 }).catch(() => {})
  }
  if (!url) return refuse()
  try {
    relay.count()
    checkUrlPolicy(url, settings.blockUrls)
    fetcher.guard.checkUrl(url)
    // A WebSocket cannot use a caller's `fetch`, and must not bypass that or a proxy, so it is refused.
    if (settings.fetch || proxyFor(url, settings.proxy, process.env)) return refuse()

    const target = targetOf(url)
    const secure = url.protocol === 'https:' ? { servername: serverNameOf(target.host) } : undefined
    const direct = createDirectConnect(createGuardedLookup(fetcher.guard, resolveName))
    const closing = new AbortController()
    const connect = toUndiciConnector(() =>
      direct(target, { signal: closing.signal, timeout: DEFAULT_CONNECT_TIMEOUT }, secure),
    )
    // The dispatcher does not close a connection after it has been upgraded, so the sockets are tracked here.
    const opened: { destroy(): void }[] = []
    const dispatcher = new Agent({
      connect: (options, done) =>
        connect(options, (...result) => {
          if (!result[0]) opened.push(result[1])
          else if (!closing.signal.aborted) relay.warnOf(networkError(result[0], url))
          done(...result)
        }),
    })
    const close = (): void => {
      closing.abort()
      for (const each of opened) each.destroy()
      dispatcher.destroy().catch(() => {})
    }
    const headers = { origin: relay.shown.url.origin, 'user-agent': userAgentOf(settings) }
    const socket = new WebSocket(route.url(), { dispatcher, headers, protocols: route.protocols?.() })
    socket.binaryType = 'arraybuffer'
    const isOpen = new Promise((resolve) => socket.addEventListener('open', resolve))
    route.onMessage((message) => void isOpen.then(() => socket.send(message)).catch(refuse))
    route.onClose(close)
    socket.addEventListener('close', () => void route.close().catch(() => {}))
    socket.addEventListener('message', ({ data }) => {
      const message = typeof data === 'string' ? data : Buffer.from(data)
      try {
        relay.count(message.length)
        route.send(message)
      } catch (error) {
        close()
        refuse(error)
      }
    })
    return close
  } catch (error) {
    return refuse(error)
  }
}
