import type { X509Certificate } from 'node:crypto'
import { createSecureContext, type DetailedPeerCertificate, type SecureContext, type TLSSocket } from 'node:tls'
import { webUrl } from '../../../text/links/parse.ts'
import { AsyncCache } from '../../async-cache.ts'
import type { Deadline } from '../../deadline.ts'
import { parseCertificate, pemBlocksIn, trustedRoots } from './roots.ts'

/** Gives the body at an address, under the guard and up to a bound. */
export type Download = (url: URL, deadline: Deadline) => Promise<Uint8Array>

const MAX_DOWNLOADS = 4
const MAX_CHAIN = 8
const MAX_IN_BUNDLE = 16
const DOWNLOAD_TIMEOUT = 4000
const CACHE_SIZE = 2 * 1024 * 1024
const FOUND_TTL = 24 * 60 * 60_000
const MISSING_TTL = 30_000
/** A DER sequence that opens with another, as a certificate does, be it alone or inside PKCS #7. */
const NESTED_SEQUENCES = /(?=\x30(?:\x82..|\x81.)\x30[\x81\x82])/gs

/** Issuers are published as DER or PKCS #7 (RFC 5280, 4.2.2.1), and by mistake as PEM. */
function certificatesIn(body: Uint8Array): X509Certificate[] {
  const text = Buffer.from(body).toString('latin1')
  const blocks = pemBlocksIn(text)
  const written =
    blocks.length > 0 ? blocks : [...text.matchAll(NESTED_SEQUENCES)].map(({ index }) => body.subarray(index))
  return written.slice(0, MAX_IN_BUNDLE).flatMap(parseCertificate)
}

/** Over http only, as in a browser: https would need certificates of its own to be completed. */
function issuerUrlsOf({ infoAccess = '' }: X509Certificate): URL[] {
  return [...infoAccess.matchAll(/^CA Issuers - URI:(http:\S+)$/gim)].flatMap(([, address]) => webUrl(address) ?? [])
}

const isIssuedBy = (certificate: X509Certificate, issuer: X509Certificate): boolean =>
  certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey)

/** One that names itself as its issuer would be taken for a root. */
const isIntermediate = (certificate: X509Certificate): boolean =>
  certificate.ca && certificate.subject !== certificate.issuer && !certificate.checkIssued(certificate)

/** The server's own certificate, and then those that it sent which lead on from it. */
export function peerChainOf(socket: TLSSocket): X509Certificate[] {
  const chain = new Set<DetailedPeerCertificate>()
  for (let each = socket.getPeerCertificate(true); each?.raw && !chain.has(each); each = each.issuerCertificate)
    chain.add(each)
  return [...chain].slice(0, MAX_CHAIN).flatMap(({ raw }) => parseCertificate(raw))
}

/** Finds the certificates that a server has left out, at the addresses that its own name (AIA). */
export class IssuerFetcher {
  readonly #download: Download
  readonly #cache = new AsyncCache<X509Certificate[]>(CACHE_SIZE)

  constructor(download: Download) {
    this.#download = download
  }

  /**
   * What a connection that is shown `chain` can be verified with: a root that was trusted already, and the way to it.
   * This only finds the way. Names, dates and constraints are OpenSSL's to judge, on that connection.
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
      // With all the roots, for an anchor in NODE_EXTRA_CA_CERTS that is itself an intermediate.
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
      // Parsed, a certificate takes several times its length.
      const size = value.reduce((sum, { raw }) => sum + 4 * raw.length, 0)
      return { value, size, ttl: value.length > 0 ? FOUND_TTL : MISSING_TTL }
    })
  }
}
