import { topLevelDomains } from '../parsers.ts'
import { anyWord, pattern, words } from '../patterns.ts'

// Tells links without a scheme from text that only looks like one. `main.py`, `user.id` and "done.So" all have the
// shape of a host and end in a real top-level domain.

/** A host with one of these endings is a link even without a path. So is one with an unambiguous country code. */
const COMMON_TLDS = new Set(words('com org net edu gov mil biz xyz dev app рф'))
/** Country codes that are also file extensions, or words that often follow a dot in code or in hastily typed prose. */
const AMBIGUOUS_TLDS = new Set(
  words(`ac ad ag al am as at az be bo by cc cd cf cl cr cu cx do ec gd gs id im in is it la ls ma md mk ml mm mo ms my
    no pl pm ps pt pw py re rs sb sc sh sl so st sv tc tf to vb vc ws`),
)
const UNDER_COUNTRY = /\.(?:com?|org?|net?|gov?|gouv|gob|edu|ac)\.[a-z]{2}$/
const FILE_EXTENSION = anyWord('py md sh rs pl pm so cc ml mk tf zip mov java js ts json txt ya?ml toml cfg lock c h')
/** Two file names joined by a slash, such as `setup.py/setup.cfg`. */
const TWO_FILES = pattern('i')`\.${FILE_EXTENSION}/[\w.-]+\.${FILE_EXTENSION}$`
/** Member access in code, such as `this.app` or `java.net`. */
const CODE = pattern()`^${anyWord('this self window document process java javax android os sys std np')}\.`

let known: Set<string> | undefined

/** Whether a text that looks like a link without a scheme is meant as one. `host` must keep its original case. */
export function isMeantAsLink(link: string, host: string): boolean {
  const written = host.slice(host.lastIndexOf('.') + 1)
  const tld = written.toLowerCase()
  known ??= new Set(topLevelDomains())
  if (/^www\d?\..+\./i.test(host)) return known.has(tld) || tld === 'example' || tld.startsWith('xn--')
  // Capitals suggest a name such as ASP.NET, or a missing space after a full stop.
  if (written !== tld && !/^(?:COM|ORG|EDU|GOV)$/.test(written)) return false
  if (!known.has(tld) && tld !== 'example') return false
  if (link.includes('/')) return !TWO_FILES.test(link)
  // A capitalised name such as Safari.app is a macOS application.
  if (CODE.test(host) || (tld === 'app' && /^[A-Z]/.test(host))) return false
  return COMMON_TLDS.has(tld) || UNDER_COUNTRY.test(host) || (/^[a-z]{2}$/.test(tld) && !AMBIGUOUS_TLDS.has(tld))
}
