import * as v from 'valibot'
import { KINDS } from './media.ts'
import type { FieldName } from './preview.ts'

const text = v.string('it must be text.')
const number = v.optional(v.number('it must be a number.'))

const texts = v.union(
  [
    v.array(v.string()),
    v.pipe(
      v.string(),
      v.transform((one) => [one]),
    ),
  ],
  'it must be text, or a list of texts.',
)

const date = v.union(
  [
    v.string(),
    v.pipe(
      v.date(),
      v.transform((time) => time.toISOString().replace('.000', '')),
    ),
  ],
  'it must be a Date, or a date as text.',
)

/** An address alone stands for `{ url }`. */
const addressed = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.union(
    [
      v.object({ url: v.string(), ...entries }),
      v.pipe(
        v.string(),
        v.transform((url) => ({ url })),
      ),
    ],
    'it must be a URL, or an object with a url, whose sizes are numbers.',
  )

const word = v.optional(text)

export const mediaSchema = addressed({
  mime: word,
  width: number,
  height: number,
  duration: number,
  alt: word,
  size: number,
  colors: v.optional(v.array(text)),
})

/** The shapes in which a caller may give each field. The field's own cleaner does the rest. */
export const FIELD_SCHEMAS = {
  canonical: text,
  kind: v.picklist(KINDS, `it must be one of ${KINDS.join(', ')}.`),
  type: text,
  title: text,
  description: text,
  siteName: text,
  authors: texts,
  authorUrl: text,
  published: date,
  modified: date,
  lang: text,
  keywords: texts,
  themeColor: text,
  image: mediaSchema,
  icon: mediaSchema,
  video: mediaSchema,
  audio: mediaSchema,
  embed: v.object({ html: word, src: word, width: number, height: number }, 'it must be an object with html or src.'),
  feeds: v.array(addressed({ title: word, mime: word }), 'it must be a list of feeds.'),
  product: v.object(
    {
      price: v.optional(v.pipe(v.union([text, v.number()], 'it must be a number or text.'), v.transform(String))),
      currency: word,
      availability: word,
    },
    'it must be an object with price, currency or availability.',
  ),
  facts: v.array(
    v.object({ name: text, label: text, value: v.union([text, v.number()], 'it must be a number or text.') }),
    'it must be a list of objects with name, label and value.',
  ),
  sensitive: v.boolean('it must be true or false.'),
  fediverse: v.object({ creator: word, activityUrl: word }, 'it must be an object with creator or activityUrl.'),
} satisfies Record<FieldName, v.GenericSchema>

export type CallerValues = { [Name in FieldName]?: v.InferOutput<(typeof FIELD_SCHEMAS)[Name]> | null }
