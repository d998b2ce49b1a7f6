import { type Fact, factsOf } from '../model/facts.ts'
import { jsonLdSubjects, microdataSubjects } from '../readers/html/layout/subjects.ts'
import type { Page } from '../readers/html/page.ts'
import { cleanText, truncateText } from '../text/clean.ts'
import { labelledFacts } from './facts/labelled.ts'
import { factsOfThing } from './facts/schema.ts'
import type { Field } from './field.ts'
import { onPage } from './shared/sources.ts'

const MAX_FACTS = 12
const MAX_LENGTH = 120
const MAX_SUBJECTS = 3

function factsInTags(page: Page): Fact[] {
  const first = (...keys: string[]): string | undefined => keys.flatMap((key) => page.meta(key))[0]
  return factsOf({
    brand: first('product:brand', 'og:brand'),
    journal: first('citation_journal_title', 'citation_conference_title', 'prism.publicationname'),
    doi: first('citation_doi', 'prism.doi')?.replace(/^(?:doi:|https?:\/\/(?:dx\.)?doi\.org\/)/i, ''),
  })
}

/** Combines the facts from structured data and from tags into one value, because they complement each other. */
const declaredFacts = (page: Page): Fact[][] => [
  [
    ...[jsonLdSubjects(page), microdataSubjects(page)].flatMap((things) =>
      things.slice(0, MAX_SUBJECTS).flatMap(factsOfThing),
    ),
    ...factsInTags(page),
    ...labelledFacts(page),
  ],
]

/** Cleans and limits the facts. If two have the same name, the first is kept. */
function clean(given: Fact[]): Fact[] | undefined {
  const short = (text: string): string => truncateText(cleanText(text.slice(0, 1000)), MAX_LENGTH)
  const kept = new Map<string, Fact>()
  for (const { name, label, value } of given.slice(0, 100)) {
    const fact = { name: short(name), label: short(label), value: typeof value === 'string' ? short(value) : value }
    const key = name === 'other' ? `other ${fact.label}` : name
    const hasValue = typeof fact.value === 'string' ? fact.value !== '' : Number.isFinite(fact.value)
    if (hasValue && fact.name && fact.label && !kept.has(key)) kept.set(key, fact)
  }
  return kept.size > 0 ? [...kept.values()].slice(0, MAX_FACTS) : undefined
}

export const facts: Field<Fact[]> = { declared: [onPage('tags', declaredFacts)], clean }
