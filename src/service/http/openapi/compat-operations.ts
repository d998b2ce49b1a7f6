import { BODY_ERRORS } from './errors.ts'
import { EXAMPLE, EXAMPLE_OEMBED, type Operation } from './operation.ts'

const { url, title, description, siteName, text } = EXAMPLE
const message = 'There is no link. Pass one, as in url=https://example.com.'

const unfurled = [{ url, title, url_type: 'website', description, site_name: siteName }]

const scrape = {
  errors: [],
  errorReply: { success: false, code: 'BAD_REQUEST', error: message },
  body: { url, formats: ['markdown'] },
  reply: { success: true, data: { markdown: text, metadata: { title, description, sourceURL: url, statusCode: 200 } } },
}

/** The routes that implement other services' protocols. */
export const COMPAT_OPERATIONS: Record<string, Operation> = {
  'GET /compat/microlink': {
    name: 'microlinkPreview',
    errors: [],
    errorReply: { status: 'fail', code: 'EINVALURL', message },
    parameters: { url },
    reply: { status: 'success', data: { title, description, author: null, publisher: siteName, url, image: null } },
  },
  'GET /compat/unfurlist': {
    name: 'unfurlistQuery',
    errors: ['400 invalid_option', '429 rate_limited'],
    parameters: { content: `See ${url}` },
    reply: unfurled,
  },
  'POST /compat/unfurlist': {
    name: 'unfurlistForm',
    errors: [...BODY_ERRORS, '429 rate_limited'],
    body: { content: `See ${url}` },
    reply: unfurled,
  },
  'GET /compat/social-oembed/api': {
    name: 'socialOEmbedPreview',
    errors: [],
    errorReply: { data: {}, meta: { message, fetch: { status: 400, ok: false } } },
    parameters: { url },
    reply: {
      data: { title, description, siteUrl: url, siteName, render: '<div class="descry-card…' },
      meta: { url, format: 'opengraph', fetch: { status: 200, ok: true } },
    },
  },
  'GET /compat/social-oembed/instance': {
    name: 'socialOEmbedInstance',
    errors: [],
    reply: { name: 'Descry', apiKeyEnabled: false, api: '…/compat/social-oembed/api' },
  },
  'GET /compat/iframely/iframely': {
    name: 'iframelyPreview',
    errors: [],
    errorReply: { error: { code: 400, message } },
    parameters: { url },
    reply: { url, meta: { title, description, site: siteName }, links: {}, rel: [] },
  },
  'GET /compat/iframely/oembed': {
    name: 'iframelyOEmbed',
    errors: [],
    errorReply: { error: { code: 400, message } },
    parameters: { url },
    reply: EXAMPLE_OEMBED,
  },
  'GET /compat/summaly': {
    name: 'summalyPreview',
    errors: [],
    errorReply: { error: message },
    parameters: { url },
    reply: { url, title, description, sitename: siteName, icon: null, thumbnail: null, sensitive: false },
  },
  'GET /compat/editorjs': {
    name: 'editorJsPreview',
    errors: [],
    errorReply: { success: 0, error: message },
    parameters: { url },
    reply: { success: 1, link: url, meta: { title, description, site_name: siteName } },
  },
  'POST /compat/firecrawl/v1/scrape': { name: 'firecrawlScrapeLegacy', ...scrape },
  'POST /compat/firecrawl/v2/scrape': { name: 'firecrawlScrape', ...scrape },
  'POST /v1/scrape': { name: 'scrapeLegacy', ...scrape },
  'POST /v2/scrape': { name: 'scrape', ...scrape },
}
