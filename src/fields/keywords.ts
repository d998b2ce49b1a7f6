import { cleanText, distinct } from '../text/clean.ts'
import type { Field } from './field.ts'
import { final, jsonLd, metaList, microdata } from './shared/sources.ts'

const MAX_KEYWORDS = 50
const MAX_LENGTH = 100

function cleanKeywords(lists: string[]): string[] | undefined {
  const words = lists.slice(0, 200).flatMap((list) => cleanText(list).split(/[,;，；、،|]/, 200))
  const usable = words
    .map((word) => word.trim())
    .filter((word) => word.length <= MAX_LENGTH && /[\p{L}\p{N}]/u.test(word))
  // The default key ignores punctuation, which would merge `C`, `C++` and `C#`.
  return usable.length > 0 ? distinct(usable, (word) => word.toLowerCase()).slice(0, MAX_KEYWORDS) : undefined
}

export const keywords: Field<string[]> = {
  declared: [
    ...final(...metaList('keywords', 'article:tag')),
    ...metaList('news_keywords', 'citation_keywords', 'og:video:tag', 'video:tag', 'book:tag'),
    jsonLd('keywords', (thing) => [thing.names('keywords')]),
    ...metaList('dc.subject', 'dcterms.subject', 'parsely-tags'),
    microdata('keywords', (thing) => [thing.names('keywords')]),
  ],
  clean: cleanKeywords,
}
