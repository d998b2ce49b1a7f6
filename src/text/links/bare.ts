import { topLevelDomains } from '../parsers.ts'
import { anyWord, pattern, words } from '../patterns.ts'

// `main.py`, `user.id` and "done.So" all have the shape of a host, and end in a real top-level domain.

/** With one of these, the host alone is taken for a link. So it is with a country's, unless that is `DOUBTFUL`. */
const COMMON_TLDS = new Set(words('com org net edu gov mil biz xyz dev app рф'))
/** Also the ending of a file's name, or a word that often follows a dot in code or in hasty prose. */
const AMBIGUOUS_TLDS = new Set(
  words(`ac ad ag al am as at az be bo by cc cd cf cl cr cu cx do ec gd gs id im in is it la ls ma md mk ml mm mo ms my
    no pl pm ps pt pw py re rs sb sc sh sl so st sv tc tf to vb vc ws`),
)
const UNDER_COUNTRY = /\.(?:com?|org?|net?|gov?|gouv|gob|edu|ac)\.[a-z]{2}$/
const FILE_EXTENSION = anyWord('py md sh rs pl pm so cc ml mk tf zip mov java js ts json txt ya?ml toml cfg lock c h')
/** `setup.py/setup.cfg`: one file or the other. */
const TWO_FILES = pattern('i')`\.${FILE_EXTENSION}/[\w.-]+\.${FILE_EXTENSION}$`
/** `e.target.dev`, `this.app` and `java.net`. */
const CODE = pattern()`^${anyWord('this self window document process java javax android os sys std np')}\.`

let known: Set<string> | undefined

/** Whether a text that has the shape of a link with no scheme is meant as one. `host` is as it was written. */
export function isMeantAsLink(link: string, host: string): boolean {
  const written = host.slice(host.lastIndexOf('.') + 1)
  const tld = written.toLowerCase()
  known ??= new Set(topLevelDomains())
  if (/^www\d?\..+\./i.test(host)) return known.has(tld) || tld === 'example' || tld.startsWith('xn--')
  // ASP.NET, and a sentence that follows its full stop with no space.
  if (written !== tld && !/^(?:COM|ORG|EDU|GOV)$/.test(written)) return false
  if (!known.has(tld) && tld !== 'example') return false
  if (link.includes('/')) return !TWO_FILES.test(link)
  // Safari.app
  if (CODE.test(host) || (tld === 'app' && /^[A-Z]/.test(host))) return false
  return COMMON_TLDS.has(tld) || UNDER_COUNTRY.test(host) || (/^[a-z]{2}$/.test(tld) && !AMBIGUOUS_TLDS.has(tld))
}
