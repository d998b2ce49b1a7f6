import * as v from 'valibot'
import { KINDS } from './media.ts'
import type { FieldName } from './preview.ts'

const text = v.string('it must be text.')
const optionalNumber = v.optional(v.number('it must be a number.'))

const texts = v.union(
  [
    v.array(v.string()),
    v.pipe(
      v.string(),
      v.transform((one) => [one]),
    ),
  ],
  'it must be text, or a list of strings.',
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

/** Accepts an object with a `url`, or a URL string as shorthand for `{ url }`. */
const objectOrUrl = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.union(
    [
      v.object({ url: v.string(), ...entries }),
      v.pipe(
        v.string(),
        v.transform((url) => ({ url })),
      ),
    ],
    'it must be a URL, or an object with a url. Any sizes must be numbers.',
  )

const optionalText = v.optional(text)

export const mediaSchema = objectOrUrl({
  mime: optionalText,
  width: optionalNumber,
  height: optionalNumber,
  duration: optionalNumber,
  alt: optionalText,
  size: optionalNumber,
  colors: v.optional(v.array(text)),
})

const POST_ENTRIES = {
  author: v.object({ name: v.optional(text, ''), handle: optionalText, url: optionalText, avatar: optionalText }),
  text: v.optional(text, ''),
  images: v.optional(v.array(mediaSchema), []),
}

/**
 * The shapes that a caller may use for each field. These check only the shape; each field cleans its own value later.
 */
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
  embed: v.object(
    { html: optionalText, src: optionalText, width: optionalNumber, height: optionalNumber },
    'it must be an object with html or src.',
  ),
  feeds: v.array(objectOrUrl({ title: optionalText, mime: optionalText }), 'it must be a list of feeds.'),
  product: v.object(
    {
      price: v.optional(v.pipe(v.union([text, v.number()], 'it must be a number or text.'), v.transform(String))),
      currency: optionalText,
      availability: optionalText,
    },
    'it must be an object with price, currency or availability.',
  ),
  facts: v.array(
    v.object({ name: text, label: text, value: v.union([text, v.number()], 'it must be a number or text.') }),
    'it must be a list of objects with name, label and value.',
  ),
  sensitive: v.boolean('it must be true or false.'),
  fediverse: v.object(
    { creator: optionalText, activityUrl: optionalText },
    'it must be an object with creator or activityUrl.',
  ),
  post: v.object(
    { ...POST_ENTRIES, quote: v.optional(v.object(POST_ENTRIES)) },
    'it must be an object with an author, and text or images.',
  ),
  snippet: v.object(
    { text, language: optionalText, firstLine: v.optional(v.number('it must be a number.'), 1) },
    'it must be an object with text and firstLine.',
  ),
} satisfies Record<FieldName, v.GenericSchema>

export type CallerValues = { [Name in FieldName]?: v.InferOutput<(typeof FIELD_SCHEMAS)[Name]> | null }
