import { anyPhrase } from '../../text/languages/phrases.ts'
import { displayHost } from '../../text/links/display-host.ts'
import { webUrl } from '../../text/links/tidy.ts'
import { pattern } from '../../text/patterns.ts'

export const BETWEEN_PARTS = /\s[-–—|·•»›]\s|\s?[|｜]\s?|: /
const ORNAMENTS = /^[\s.:|~*=–—-]{2,}|\s[\s.:|~*=–—-]+$/g
const AROUND_NAME = pattern('g')`^@|,? ${anyPhrase('legalForms')}\.?$`

export function withoutSlogan(name: string): string {
  const url = /^https?:\/\/\S+$/i.test(name) ? webUrl(name) : undefined
  if (url) return displayHost(url)
  const parts = name.replace(ORNAMENTS, '').split(BETWEEN_PARTS)
  const [first = name, second = ''] = parts
  const hasSlogan = name.length > 30 || (/ \| /.test(name) && second.split(' ').length > 2)
  return (hasSlogan && first.length > 1 ? first : name.replace(ORNAMENTS, '').replace(AROUND_NAME, '')).trim()
}
