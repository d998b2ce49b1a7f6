import { cleanDate, rejectDate } from './dates/clean.ts'
import { visibleDates } from './dates/visible.ts'
import type { Field } from './field.ts'
import { final, jsonLdText, meta, microdataText, onPage } from './shared/sources.ts'

export const modified: Field<string> = {
  declared: [
    ...final(jsonLdText('dateModified'), ...meta('article:modified_time')),
    microdataText('dateModified'),
    ...meta(
      'og:updated_time',
      'og:article:modified_time',
      'article:modified',
      'datemodified',
      'dcterms.modified',
      'dc.date.modified',
      'last-modified',
      'lastmod',
      'revised',
    ),
  ],
  guessed: [
    onPage('byline', (page) =>
      visibleDates(page).flatMap(({ iso, meaning }) => (meaning === 'modified' || meaning === 'as-of' ? iso : [])),
    ),
  ],
  clean: cleanDate,
  reject: rejectDate,
}
