import type { Archive, Embed, Platform } from '../../model/embeds.ts'
import type { Fact } from '../../model/facts.ts'
import { KINDS, type Media } from '../../model/media.ts'
import type {
  ContentHeading,
  ContentImage,
  Fediverse,
  Feed,
  MainContent,
  Preview,
  Product,
} from '../../model/preview.ts'
import type { Warning } from '../../model/warnings.ts'

// These are the JSON Schemas of the responses. Each is typed by its interface's keys, so a missing field fails to
// compile.

const string = { type: 'string' }
const integer = { type: 'integer' }
const anyObject = { type: 'object' }

const described = (schema: object, description: string): object => ({ ...schema, description })
const arrayOf = (items: object): object => ({ type: 'array', items })
const schemaRef = (name: string): object => ({ $ref: `#/components/schemas/${name}` })
const objectOf = <T>(properties: Record<keyof T, object>, required: (keyof T)[] = []): object => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
})

export const PREVIEW = schemaRef('Preview')
export const LINK_RESULT = schemaRef('LinkResult')
export const PROBLEM = schemaRef('Problem')
const MEDIA = schemaRef('Media')

const preview = objectOf<Preview>(
  {
    url: described(string, 'The URL after redirects'),
    requestedUrl: string,
    cleanUrl: described(string, 'The URL to share, if it differs from url'),
    canonical: string,
    kind: { type: 'string', enum: KINDS },
    type: described(string, 'The type that the publisher declares: article, product, profile …'),
    mime: string,
    ext: string,
    size: described(integer, 'In bytes'),
    charset: string,
    title: described(string, 'Never empty'),
    description: string,
    siteName: string,
    authors: arrayOf(string),
    authorUrl: described(string, "The first author's page"),
    published: described(string, 'ISO 8601, as precise as the source'),
    modified: described(string, 'ISO 8601, as precise as the source'),
    lang: string,
    keywords: arrayOf(string),
    themeColor: string,
    image: MEDIA,
    icon: MEDIA,
    video: MEDIA,
    audio: MEDIA,
    thumbnail: MEDIA,
    pages: integer,
    embed: objectOf<Embed>(
      { html: described(string, 'Safe to insert'), src: string, width: integer, height: integer, script: string },
      ['html'],
    ),
    oembed: described(anyObject, "The provider's reply. Its html is not checked"),
    feeds: arrayOf(objectOf<Feed>({ url: string, title: string, mime: string }, ['url'])),
    product: objectOf<Product>({ price: string, currency: string, availability: string }),
    facts: arrayOf(
      objectOf<Fact>({ name: string, label: string, value: { type: ['string', 'number'] } }, [
        'name',
        'label',
        'value',
      ]),
    ),
    sensitive: described({ type: 'boolean' }, 'True if the publisher marks it as adult content'),
    fediverse: objectOf<Fediverse>({ creator: string, activityUrl: string }),
    platform: objectOf<Platform>({ key: string, id: string, appUrl: string, webUrl: string }, ['key', 'id', 'webUrl']),
    archive: objectOf<Archive>(
      {
        originalUrl: string,
        capturedAt: string,
        originalIcon: string,
        name: string,
        url: string,
        icon: string,
        collection: anyObject,
      },
      ['originalUrl', 'capturedAt', 'name', 'url'],
    ),
    wall: {
      type: 'string',
      enum: ['bot', 'consent', 'login', 'missing'],
      description: 'The kind of wall that the site served instead of the page',
    },
    warnings: arrayOf(objectOf<Warning>({ code: string, message: string }, ['code', 'message'])),
    data: described(anyObject, 'The values of your rules'),
    content: described(
      objectOf<MainContent>(
        {
          text: string,
          markdown: string,
          words: integer,
          minutes: integer,
          images: arrayOf(objectOf<ContentImage>({ url: string, alt: string, caption: string }, ['url'])),
          headings: arrayOf(
            objectOf<ContentHeading>({ level: integer, text: string, offset: integer }, ['level', 'text', 'offset']),
          ),
        },
        ['text', 'markdown', 'words', 'minutes'],
      ),
      'Present with include=content',
    ),
    raw: described(anyObject, 'Present with include=raw'),
    body: described(string, 'Present with include=body'),
    sources: described(anyObject, 'Present with include=sources'),
  },
  ['url', 'requestedUrl', 'kind', 'mime', 'title', 'siteName', 'authors', 'keywords', 'feeds', 'warnings'],
)

export const SCHEMAS = {
  Preview: preview,
  Media: objectOf<Media>(
    {
      url: string,
      mime: string,
      width: integer,
      height: integer,
      duration: { type: 'number' },
      alt: string,
      size: integer,
      colors: described(arrayOf(string), 'Present with include=colors'),
    },
    ['url'],
  ),
  LinkResult: objectOf(
    {
      url: string,
      preview: PREVIEW,
      error: objectOf({ code: string, message: string, status: integer }, ['code', 'message']),
    },
    ['url'],
  ),
  Problem: objectOf(
    {
      type: string,
      title: string,
      status: integer,
      code: described(string, 'A stable code that identifies the kind of failure'),
      detail: described(string, 'The cause, and what to do'),
      originStatus: described(integer, 'The status that the site returned, if code is http_status'),
      requestId: string,
    },
    ['status', 'code', 'detail'],
  ),
}
