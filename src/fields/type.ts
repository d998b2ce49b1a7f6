import { ARTICLE_TYPE } from '../readers/html/layout/subjects.ts'
import type { Thing } from '../readers/html/metadata/schema.ts'
import { cleanText } from '../text/clean.ts'
import type { Field } from './field.ts'
import { final, jsonLd, meta, microdata } from './shared/sources.ts'

function typeFromSchema(thing: Thing): (string | undefined)[] {
  if (thing.is(/Page$|^Blog$|Object$/)) return [thing.is(/^ProfilePage$/) ? 'profile' : undefined]
  return [thing.is(ARTICLE_TYPE) && thing.is(/Article|BlogPost/i) ? 'article' : thing.types[0]]
}

export const type: Field<string> = {
  declared: [...final(...meta('og:type')), jsonLd('@type', typeFromSchema), microdata('itemtype', typeFromSchema)],
  clean: (word) =>
    cleanText(word)
      .toLowerCase()
      .match(/^[\p{L}\p{N}_ .:-]{1,60}$/u)?.[0],
}
