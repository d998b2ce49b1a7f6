const LOCAL_NAME = /^[^.:]+$|\.(?:localhost|local|internal|test|lan|home\.arpa|localdomain)$/
const LOCAL_IPV4 = /^(?:0|10|127|169\.254|172\.(?:1[6-9]|2\d|3[01])|192\.168)\.[\d.]+$/
const LOCAL_IPV6 = /^\[(?:::|f[cd][\da-f]{2}:|fe80:)/

/** Whether a host is local or private, judging by its name alone. The SSRF guard does not rely on this. */
export function isLocalHost({ hostname }: URL): boolean {
  const host = hostname.replace(/\.$/, '')
  return LOCAL_NAME.test(host) || LOCAL_IPV4.test(host) || LOCAL_IPV6.test(host)
}

const withoutWww = (host: string): string => host.replace(/^(?:www\d?|m)\./, '')

/** Whether two URLs have the same host, or one is a subdomain of the other. A leading `www.` or `m.` is ignored. */
export function isSameSite(one: URL, other: URL): boolean {
  const [a, b] = [`.${withoutWww(one.hostname)}`, `.${withoutWww(other.hostname)}`]
  return a.endsWith(b) || b.endsWith(a)
}
