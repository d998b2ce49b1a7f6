import { X509Certificate } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import tls from 'node:tls'
import { isLocalFault } from '../../../model/local-faults.ts'

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g

export function parseCertificate(written: string | Uint8Array): X509Certificate[] {
  try {
    return [new X509Certificate(written)]
  } catch {
    return []
  }
}

export const pemBlocksIn = (text: string): string[] => text.match(PEM) ?? []

const pemBlocksAt = async (path: string | undefined): Promise<string[]> =>
  path ? readFile(path, 'latin1').then(pemBlocksIn, (error) => (isLocalFault(error) ? Promise.reject(error) : [])) : []

async function trustedPem(): Promise<readonly string[]> {
  const { getCACertificates } = tls as { getCACertificates?: () => string[] }
  const { NODE_OPTIONS, NODE_EXTRA_CA_CERTS, SSL_CERT_FILE } = process.env
  // With --use-openssl-ca, OpenSSL's store replaces Node's bundled roots, so those must not be trusted.
  const usesOpenssl = /--use[-_]openssl[-_]ca/.test(`${process.execArgv} ${NODE_OPTIONS}`)
  if (!usesOpenssl && getCACertificates) return getCACertificates()
  const base = usesOpenssl ? await pemBlocksAt(SSL_CERT_FILE) : tls.rootCertificates
  return [...base, ...(await pemBlocksAt(NODE_EXTRA_CA_CERTS))]
}

let roots: X509Certificate[] | undefined

/** Returns the root certificates that this process already trusts. */
export const trustedRoots = async (): Promise<X509Certificate[]> =>
  (roots ??= (await trustedPem()).flatMap(parseCertificate))
