import { DescryError } from '../../model/errors.ts'
import { parseUrl } from '../../text/links/parse.ts'
import { endpointOf, parseHostEntry } from '../guard/host-list.ts'
import { basicCredentials } from '../request-headers.ts'

type Environment = Record<string, string | undefined>

const SCHEMES = new Set(['http:', 'https:', 'socks5:'])

/** Returns the proxy for a request to `url`, or `undefined` for a direct connection. */
export function proxyFor(url: URL, option: string | false | undefined, environment: Environment): URL | undefined {
  const variable = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()]
  const written = option ?? (variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy'))
  if (!written) return undefined

  const endpoint = endpointOf(url)
  const exempt = option ? [] : (variable('no_proxy') ?? '').split(/[\s,]+/)
  if (exempt.some((entry) => entry === '*' || parseHostEntry(entry, true)?.(endpoint))) return undefined

  const proxy = parseUrl(written.includes('://') ? written.replace(/^socks(?:5h)?:/i, 'socks5:') : `http://${written}`)
  if (proxy && SCHEMES.has(proxy.protocol)) return proxy
  const origin = option ? 'The option "proxy"' : 'The proxy in http_proxy, https_proxy or all_proxy'
  throw new DescryError('invalid_option', `${origin} must be an http, https or socks5 URL, such as http://proxy:3128.`)
}

export const hasLogin = ({ username, password }: URL): boolean => Boolean(username || password)

export const proxyHeaders = (proxy: URL): Record<string, string> =>
  hasLogin(proxy) ? { 'proxy-authorization': basicCredentials(proxy) } : {}

/** Creates an error that names the proxy without revealing its password. */
export const proxyError = ({ protocol, host }: URL, problem: string, cause?: unknown): DescryError =>
  new DescryError('network', `The proxy ${protocol}//${host} ${problem}.`, { cause })

export function proxyAuthError(proxy: URL, response: string): DescryError {
  const problem = hasLogin(proxy)
    ? `refused the user name and password (${response}). Check them, and that they are percent-encoded`
    : `requires a user name and password (${response}). Put them in the proxy's URL`
  return proxyError(proxy, problem)
}
