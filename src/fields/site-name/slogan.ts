import { headingKey } from '../../readers/html/layout/main-heading.ts'
import { isSiteName } from '../../readers/html/layout/site.ts'
import type { Page } from '../../readers/html/page.ts'
import { comparisonKey } from '../../text/clean.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { displayHost } from '../../text/links/display-host.ts'
import { webUrl } from '../../text/links/parse.ts'
import { pattern } from '../../text/patterns.ts'

export const PART_SEPARATOR = /\s[-–—|·•»›]\s|\s?[|｜]\s?|\s?\.?::\.?\s|: /
const ORNAMENTS = /^[\s.:|~*=–—-]{2,}|\s[\s.:|~*=/–—-]+$/g
const AROUND_NAME = pattern('g')`^@|,? ${anyPhrase('legalForms')}\.?$`

const WRITTEN_URL = /^(?:https?:\/\/\S+|www\.[a-z\d.-]+\/?|[a-z\d.-]+\.[a-z]{2,}\/)$/

/** Removes a slogan after the site name, or the page's headline before it. A URL is shortened to its host. */
export function withoutSlogan(name: string, page: Page | undefined): string {
  const own = namePart(name, page)
  const url = WRITTEN_URL.test(own) ? webUrl(own.replace(/^(?!https?:)/, 'https://')) : undefined
  return url ? displayHost(url) : own
}

function namePart(name: string, page: Page | undefined): string {
  const parts = name.replace(ORNAMENTS, '').split(PART_SEPARATOR)
  const [first = name, second = ''] = parts
  const last = parts.length > 1 ? parts.at(-1) : undefined
  if (page && last && comparisonKey(first) === headingKey(page) && isSiteName(last, page)) return last
  const hasSlogan = name.length > 30 || (/ \| /.test(name) && second.split(' ').length > 2)
  return (hasSlogan && first.length > 1 ? first : name.replace(ORNAMENTS, '').replace(AROUND_NAME, '')).trim()
}
