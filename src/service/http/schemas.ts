import type { Archive, Embed, OEmbedCommon, Platform } from '../../model/embeds.ts'
import type { Fact } from '../../model/facts.ts'
import { KINDS, type Media } from '../../model/media.ts'
import type {
  ContentHeading,
  ContentImage,
  Fediverse,
  Feed,
  MainContent,
  Post,
  PostAuthor,
  Preview,
  Product,
  Snippet,
} from '../../model/preview.ts'
import type { Warning } from '../../model/warnings.ts'
import { ERROR_CODES } from './openapi/errors.ts'
import {
  anyObject,
  arrayOf,
  boolean,
  enumOf,
  integer,
  number,
  objectOf,
  schemaRef,
  string,
} from './openapi/json-schema.ts'

// These are the JSON Schemas of the responses. Each is typed by its interface's keys, so a missing field fails to
// compile.

export const PREVIEW = schemaRef('Preview')
export const LINK_RESULT = schemaRef('LinkResult')
export const LINK_ERROR = schemaRef('LinkError')
export const PROBLEM = schemaRef('Problem')
const MEDIA = schemaRef('Media')
const ERROR_CODE = schemaRef('ErrorCode')

const media = objectOf<Media>(
  {
    url: [string, 'The absolute URL of the file. An image may have a `data:` URL'],
    mime: [string, 'The MIME type, such as `image/png`'],
    width: [integer, 'The width in pixels'],
    height: [integer, 'The height in pixels'],
    duration: [number, 'The length of a video or audio file, in seconds'],
    alt: [string, 'The alternative text of an image'],
    size: [integer, 'The file size in bytes'],
    colors: [arrayOf(string), 'The main colours, with the dominant one first. It needs `include=colors`'],
  },
  ['url'],
)

const embed = objectOf<Embed>(
  {
    html: [string, 'The markup of the embed. It is safe to insert into a page'],
    src: [string, 'The URL that `html` displays, if it is a single iframe or media element'],
    width: [integer, 'The width in pixels. It is left out if the embed fills its container'],
    height: [integer, 'The height in pixels'],
    script: [string, "The URL of the provider's loader script, which `html` needs but does not include"],
  },
  ['html'],
)

const oembed = {
  ...objectOf<OEmbedCommon & Record<'type' | 'url' | 'html' | 'width' | 'height', unknown>>(
    {
      type: [enumOf(['photo', 'video', 'rich', 'link']), 'The type of the resource'],
      version: [enumOf(['1.0']), 'The oEmbed version'],
      title: [string, 'The title of the resource'],
      author_name: [string, "The name of the resource's author or owner"],
      author_url: [string, "The URL of the author's or owner's page"],
      provider_name: [string, 'The name of the provider, such as `YouTube`'],
      provider_url: [string, "The URL of the provider's site"],
      cache_age: [number, 'The cache lifetime that the provider suggests, in seconds'],
      thumbnail_url: [string, 'The URL of a thumbnail image'],
      thumbnail_width: [number, "The thumbnail's width in pixels"],
      thumbnail_height: [number, "The thumbnail's height in pixels"],
      url: [string, 'The URL of the image, if the type is `photo`'],
      html: [string, 'The markup, if the type is `video` or `rich`'],
      width: [number, 'The width of the photo or the embed, in pixels'],
      height: [number, 'The height of the photo or the embed, in pixels'],
    },
    ['type', 'version'],
  ),
  additionalProperties: true,
}

const feed = objectOf<Feed>(
  {
    url: [string, 'The URL of the feed'],
    title: [string, 'The title that the page gives the feed'],
    mime: [string, 'The MIME type, such as `application/rss+xml`'],
  },
  ['url'],
)

const product = objectOf<Product>({
  price: [string, 'The price as a plain decimal, such as `1299.00`'],
  currency: [string, 'The ISO 4217 currency code, such as `EUR`'],
  availability: [string, 'The availability as schema.org names it, such as `InStock`'],
})

const fact = objectOf<Fact>(
  {
    name: [string, 'A stable name for programs to match on, such as `stars`'],
    label: [string, 'The label to show to people'],
    value: [{ type: ['string', 'number'] }, 'The value. Counts and ratings are numbers'],
  },
  ['name', 'label', 'value'],
)

const post = objectOf<Post>(
  {
    author: [
      objectOf<PostAuthor>(
        {
          name: [string, 'The display name'],
          handle: [string, "The account's name with its `@`"],
          url: [string, "The URL of the account's page"],
          avatar: [string, "The URL of the account's picture"],
        },
        ['name'],
      ),
      'The account that wrote the post',
    ],
    text: [string, 'The plain text, with its line breaks. If the post has a content warning, this is the warning'],
    images: [arrayOf(MEDIA), 'Up to four images'],
    quote: [schemaRef('Post'), 'The post that this one quotes'],
  },
  ['author', 'text', 'images'],
)

const snippet = objectOf<Snippet>(
  {
    text: [string, 'The lines of code'],
    language: [string, 'The language as a Markdown code fence names it, such as `typescript`'],
    firstLine: [integer, 'The number of the first line in its file, counted from 1'],
  },
  ['text', 'firstLine'],
)

const fediverse = objectOf<Fediverse>({
  creator: [string, "The author's account, such as `@ada@social.example`"],
  activityUrl: [string, "The URL of the page's ActivityPub object"],
})

const platform = objectOf<Platform>(
  {
    key: [string, "The platform's key, such as `youtube`"],
    id: [string, 'The id that the platform uses for the item'],
    appUrl: [string, "A deep link that opens the item in the platform's app"],
    webUrl: [string, "The item's standard web URL, without tracking parameters"],
  },
  ['key', 'id', 'webUrl'],
)

const archive = objectOf<Archive>(
  {
    originalUrl: [string, 'The URL of the page that was captured'],
    capturedAt: [string, 'The time of the capture, as ISO 8601 in UTC'],
    originalIcon: [string, "The URL of the archived copy of the original site's icon"],
    name: [string, 'The name of the archive, such as `Internet Archive`'],
    url: [string, "The URL of the archive's home page"],
    icon: [string, "The URL of the archive's own icon"],
    collection: [
      objectOf<NonNullable<Archive['collection']>>(
        { url: [string, 'The URL of the collection'], name: [string, 'The name of the collection'] },
        ['url'],
      ),
      'The Archive-It collection that holds the capture',
    ],
  },
  ['originalUrl', 'capturedAt', 'name', 'url'],
)

const warning = objectOf<Warning>(
  {
    code: [string, 'The kind of problem, such as `timeout` or `oembed`. A later release may add more'],
    message: [string, 'What happened, and what to do about it'],
  },
  ['code', 'message'],
)

const contentImage = objectOf<ContentImage>(
  {
    url: [string, 'The absolute URL of the image'],
    alt: [string, 'The alternative text'],
    caption: [string, 'The caption, as plain text'],
  },
  ['url'],
)

const contentHeading = objectOf<ContentHeading>(
  {
    level: [integer, 'The level, from 1 to 6'],
    text: [string, 'The heading as plain text'],
    offset: [integer, 'Its position in `markdown`, in UTF-16 code units'],
  },
  ['level', 'text', 'offset'],
)

const content = objectOf<MainContent>(
  {
    text: [string, 'The content as plain text'],
    markdown: [string, 'The content as Markdown'],
    words: [integer, 'The number of words in `text`'],
    minutes: [integer, 'The estimated reading time in minutes, rounded up'],
    truncated: [{ ...boolean, const: true }, 'It is true if the content is incomplete. The warnings say why'],
    images: [arrayOf(contentImage), 'The images, in reading order'],
    headings: [arrayOf(contentHeading), 'The headings, in reading order'],
  },
  ['text', 'markdown', 'words', 'minutes', 'images', 'headings'],
)

const preview = objectOf<Preview>(
  {
    url: [string, 'The final URL, after redirects'],
    requestedUrl: [string, 'The URL that you asked for'],
    cleanUrl: [string, 'The URL to share, without tracking parameters. It is left out if it equals `url`'],
    canonical: [string, 'The URL that the page declares for itself'],
    kind: [enumOf(KINDS), 'What the link mainly points to'],
    type: [string, 'The type that the publisher declares, such as `article`, `product` or `profile`'],
    mime: [string, 'The MIME type of the page or file, such as `text/html`'],
    ext: [string, 'The file extension for the type, without a dot'],
    size: [integer, 'The size of the whole page or file, in bytes'],
    charset: [string, 'The encoding that the text was decoded from'],
    title: [string, 'The headline without the site name. It is never empty'],
    description: [string, 'A summary in plain text'],
    siteName: [string, 'The name of the site. If the page names none, it is the host name'],
    authors: [arrayOf(string), "The authors' names"],
    authorUrl: [string, "The URL of the first author's page"],
    published: [string, 'The publication date in ISO 8601, as precise as its source'],
    modified: [string, 'The date of the last update, in the same format as `published`'],
    lang: [string, 'The language as a BCP 47 tag, such as `pt-BR`'],
    keywords: [arrayOf(string), 'The keywords or tags that the publisher gives'],
    themeColor: [string, "The site's theme colour as a CSS colour"],
    image: [MEDIA, 'The image that best represents the link'],
    icon: [MEDIA, "The site's icon"],
    video: [MEDIA, "The link's main video"],
    audio: [MEDIA, "The link's main audio file"],
    thumbnail: [MEDIA, 'The thumbnail that is embedded in an image file'],
    pages: [integer, 'The number of pages in a document, or of slides in a presentation'],
    embed: [embed, 'A player or other embeddable markup for the link'],
    oembed: [schemaRef('OEmbed'), "The provider's oEmbed response. Its `html` is not checked"],
    feeds: [arrayOf(feed), 'The feeds that the page links to'],
    product: [product, 'The price and availability, if the page offers a product'],
    facts: [arrayOf(fact), "Labelled values, such as a rating or a repository's stars"],
    sensitive: [boolean, 'Whether the publisher has marked the content as for adults'],
    fediverse: [fediverse, "The page's links to the fediverse"],
    post: [schemaRef('Post'), 'The post, if the link is to one on Bluesky, Mastodon or X'],
    snippet: [snippet, 'The lines of code, if the link names lines of a file on GitHub'],
    platform: [platform, "The link's id and app link, if it matches the platform table"],
    archive: [archive, 'The details of the capture, if the link is a copy in a web archive'],
    wall: [enumOf(['bot', 'consent', 'login', 'missing']), 'What the site served instead of the page'],
    warnings: [arrayOf(warning), 'Problems that did not stop the preview'],
    data: [anyObject, 'The results of your rules, by name'],
    content: [content, 'The main content. It needs `include=content`'],
    raw: [anyObject, 'Every tag, link and response header, unfiltered. It needs `include=raw`'],
    body: [string, 'The decoded HTML. It needs `include=body`'],
    sources: [anyObject, 'The source of each field, with the rejected values. It needs `include=sources`'],
  },
  ['url', 'requestedUrl', 'kind', 'mime', 'title', 'siteName', 'authors', 'keywords', 'feeds', 'warnings'],
)

export const SCHEMAS = {
  Preview: preview,
  Media: media,
  Post: post,
  OEmbed: oembed,
  LinkResult: objectOf(
    {
      url: [string, 'The link, as you sent it'],
      preview: [PREVIEW, 'The preview, if there is one'],
      error: [LINK_ERROR, 'The reason why there is no preview'],
    },
    ['url'],
  ),
  LinkError: objectOf(
    {
      code: [ERROR_CODE, 'The kind of failure'],
      message: [string, 'The cause, and what to do'],
      status: [integer, 'The status that the site returned, if it answered'],
    },
    ['code', 'message'],
  ),
  Problem: objectOf(
    {
      type: [string, 'Always `about:blank`, as RFC 9457 defines it'],
      title: [string, 'The name of the HTTP status'],
      status: [integer, 'The HTTP status of this response'],
      code: [ERROR_CODE, 'The kind of failure'],
      detail: [string, 'The cause, and what to do'],
      originStatus: [integer, 'The status that the site returned, if `code` is `http_status`'],
      requestId: [string, "The id of the request in the service's log"],
    },
    ['status', 'code', 'detail'],
  ),
  ErrorCode: {
    ...enumOf(ERROR_CODES),
    description: 'A stable name for a kind of failure. A later release may add more',
  },
}
