import punycode from 'punycode.js'

const LOOKS_LATIN = /^[аеорсухіјѕԁӏԛԝһьοανρυικ\d-]+$/
const OTHER_ALPHABET = /[\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Armenian}\p{sc=Cherokee}]/u

const canPassForLatin = (label: string): boolean =>
  OTHER_ALPHABET.test(label) && (/[a-z]/.test(label) || LOOKS_LATIN.test(label))

/**
 * Returns a host for display, without `www.` and with Punycode decoded. A host that could imitate a Latin one (an IDN
 * homograph attack) stays in Punycode.
 */
export function displayHost({ hostname }: URL): string {
  const host = hostname.replace(/^www\.(?=.+\.)/, '')
  if (!host.includes('xn--')) return host
  try {
    const readable = punycode.toUnicode(host)
    return readable.split('.').some(canPassForLatin) ? host : readable
  } catch {
    return host
  }
}
