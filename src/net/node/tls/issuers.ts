import type { X509Certificate } from 'node:crypto'
import { createSecureContext, type DetailedPeerCertificate, type SecureContext, type TLSSocket } from 'node:tls'
import { webUrl } from '../../../text/links/parse.ts'
import { AsyncCache } from '../../async-cache.ts'
import type { Deadline } from '../../deadline.ts'
import { parseCertificate, pemBlocksIn, trustedRoots } from './roots.ts'

/** Downloads a URL, subject to the SSRF guard and a size limit. */
export type Download = (url: URL, deadline: Deadline) => Promise<Uint8Array>

const MAX_DOWNLOADS = 4
const MAX_CHAIN = 8
const MAX_IN_BUNDLE = 16
const DOWNLOAD_TIMEOUT = 4000
const CACHE_SIZE = 2 * 1024 * 1024
const FOUND_TTL = 24 * 60 * 60_000
const MISSING_TTL = 30_000
/** Matches a DER sequence that starts with another sequence. A certificate starts so, both alone and inside PKCS #7. */
const NESTED_SEQUENCES = /(?=\x30(?:\x82..|\x81.)\x30[\x81\x82])/gs

/** Issuer certificates are published as DER or PKCS #7 (RFC 5280, section 4.2.2.1), and sometimes wrongly as PEM. */
function certificatesIn(body: Uint8Array): X509Certificate[] {
  const text = Buffer.from(body).toString('latin1')
  const blocks = pemBlocksIn(text)
  const written =
    blocks.length > 0 ? blocks : [...text.matchAll(NESTED_SEQUENCES)].map(({ index }) => body.subarray(index))
  return written.slice(0, MAX_IN_BUNDLE).flatMap(parseCertificate)
}

/** Only http URLs are used, as in a browser. An https URL could itself have an incomplete certificate chain. */
function issuerUrlsOf({ infoAccess = '' }: X509Certificate): URL[] {
  return [...infoAccess.matchAll(/^CA Issuers - URI:(http:\S+)$/gim)].flatMap(([, address]) => webUrl(address) ?? [])
}

const isIssuedBy = (certificate: X509Certificate, issuer: X509Certificate): boolean =>
  certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey)

/** Self-issued certificates are excluded, because OpenSSL would trust one as a root. */
const isIntermediate = (certificate: X509Certificate): boolean =>
  certificate.ca && certificate.subject !== certificate.issuer && !certificate.checkIssued(certificate)

/** Returns the server's certificate, followed by the chain of issuers that the server sent. */
export function peerChainOf(socket: TLSSocket): X509Certificate[] {
  const chain = new Set<DetailedPeerCertificate>()
  for (let each = socket.getPeerCertificate(true); each?.raw && !chain.has(each); each = each.issuerCertificate)
    chain.add(each)
  return [...chain].slice(0, MAX_CHAIN).flatMap(({ raw }) => parseCertificate(raw))
}

/**
 * Fetches the intermediate certificates that a server has left out, from the URLs in the Authority Information Access
 * extension of its certificates (AIA fetching).
 */
export class IssuerFetcher {
  readonly #download: Download
  readonly #cache = new AsyncCache<X509Certificate[]>(CACHE_SIZE)

  constructor(download: Download) {
    this.#download = download
  }

  /**
   * Returns a TLS context for verifying the chain. It holds a root that was already trusted and the intermediates that
   * lead to it. This only builds the path: OpenSSL checks names, dates and constraints when the context is used.
   */
  async contextFor([leaf, ...sent]: X509Certificate[], deadline: Deadline): Promise<SecureContext | undefined> {
    const roots = await trustedRoots()
    const candidates = sent.filter(isIntermediate)
    const path: X509Certificate[] = []
    let downloads = 0
    for (let last = leaf; last && path.length < MAX_CHAIN; ) {
      const certificate = last
      const isIssuer = (each: X509Certificate): boolean => !path.includes(each) && isIssuedBy(certificate, each)
      const anchors = roots.filter(isIssuer)
      // An anchor from NODE_EXTRA_CA_CERTS may itself be an intermediate, and then the other roots are needed too.
      const above = anchors.some(isIntermediate) ? roots : anchors
      if (above.length > 0) return createSecureContext({ ca: [...above, ...path].map(String) })
      for (const url of issuerUrlsOf(certificate)) {
        if (candidates.some(isIssuer) || ++downloads > MAX_DOWNLOADS) break
        candidates.push(...(await this.#fetchIssuersAt(url, deadline)))
      }
      last = candidates.find(isIssuer)
      if (last) path.push(last)
    }
    return undefined
  }

  #fetchIssuersAt(url: URL, deadline: Deadline): Promise<X509Certificate[]> {
    return this.#cache.get(url.href, deadline, async () => {
      const body = await deadline.within(DOWNLOAD_TIMEOUT, (step) => this.#download(url, step)).catch(() => undefined)
      deadline.signal.throwIfAborted()
      const value = body ? certificatesIn(body).filter(isIntermediate) : []
      // A parsed certificate uses several times its encoded length in memory.
      const size = value.reduce((sum, { raw }) => sum + 4 * raw.length, 0)
      return { value, size, ttl: value.length > 0 ? FOUND_TTL : MISSING_TTL }
    })
  }
}
