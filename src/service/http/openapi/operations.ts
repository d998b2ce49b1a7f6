import { BODY_ERRORS, type ErrorName, FETCH_ERRORS, LINK_ERRORS } from './errors.ts'
import { EXAMPLE, EXAMPLE_OEMBED, type Operation } from './operation.ts'

const { url, title, description, siteName, text } = EXAMPLE

const preview = {
  url,
  requestedUrl: url,
  kind: 'page',
  title,
  description,
  siteName,
  authors: [],
  keywords: [],
  feeds: [],
  mime: 'text/html',
  warnings: [],
}

const job = {
  id: '1',
  state: 'done',
  url,
  priority: 100,
  attempts: 1,
  createdAt: '2026-03-14T09:05:00.000Z',
  finishedAt: '2026-03-14T09:05:00.250Z',
  result: preview,
}

const JOB_ERRORS: ErrorName[] = ['404 not_found', '503 unavailable']
const NEW_JOB_ERRORS: ErrorName[] = [...LINK_ERRORS, '429 rate_limited', '503 overloaded', '503 unavailable']

/** Descry's own routes. The tests send each example request, and compare the reply with the example's. */
export const OPERATIONS: Record<string, Operation> = {
  'GET /v1/preview': { name: 'getPreview', errors: FETCH_ERRORS, parameters: { url }, reply: preview },
  'DELETE /v1/preview': {
    name: 'forgetPreview',
    errors: [...LINK_ERRORS, '429 rate_limited', '503 unavailable'],
    parameters: { url },
    reply: null,
  },
  'POST /v1/previews': {
    name: 'getPreviews',
    errors: [...BODY_ERRORS, '429 rate_limited', '501 missing_dependency'],
    body: { urls: [url, 'https://example.com/gone'] },
    reply: [
      { url, preview },
      { url: 'https://example.com/gone', error: { code: 'http_status', message: '… status 404…', status: 404 } },
    ],
  },
  'POST /v1/extract': {
    name: 'extractPreview',
    errors: [
      ...LINK_ERRORS,
      ...BODY_ERRORS,
      '403 blocked_by_policy',
      '429 rate_limited',
      '501 missing_dependency',
      '503 overloaded',
    ],
    parameters: { url },
    body: `<title>${title}</title>`,
    reply: { ...preview, description: undefined, siteName: 'example.com' },
  },
  'GET /v1/image': {
    name: 'getImage',
    errors: [...FETCH_ERRORS, '403 bad_signature', '422 not_an_image'],
    parameters: { url: 'https://example.com/tides.png', signature: 'SIGNATURE', width: 400 },
    reply: null,
  },
  'GET /v1/card': {
    name: 'getCard',
    errors: FETCH_ERRORS,
    parameters: { url, theme: 'dark' },
    reply: `<!doctype html>\n…\n<title>${title}</title>\n…<div class="descry-card descry-dark"…`,
  },
  'GET /v1/read': {
    name: 'readContent',
    errors: [...FETCH_ERRORS, '422 no_content'],
    parameters: { url },
    reply: `---\ntitle: "${title}"\nurl: "${url}"\n---\n\n${text}\n`,
  },
  'POST /mcp': {
    name: 'callMcp',
    errors: [],
    errorReply: { jsonrpc: '2.0', id: null, error: { code: -32600, message: '…JSON-RPC message…' } },
    body: { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'fetch', arguments: { url } } },
    reply: {
      jsonrpc: '2.0',
      id: 1,
      result: { content: [{ type: 'text', text: `Title: ${title}\nURL: ${url}\n\n---\n\n${text}` }] },
    },
  },
  'GET /v1/screenshot': {
    name: 'getScreenshot',
    errors: [...FETCH_ERRORS, '422 no_screenshot'],
    parameters: { url },
    reply: null,
  },
  'GET /v1/capture': {
    name: 'getCapture',
    errors: [...FETCH_ERRORS, '403 bad_signature', '422 no_screenshot'],
    parameters: { url, as: 'pdf', signature: 'SIGNATURE' },
    reply: null,
  },
  'POST /v1/jobs': {
    name: 'createJobs',
    errors: [...NEW_JOB_ERRORS, ...BODY_ERRORS, '403 blocked_address'],
    body: { url, priority: 10 },
    reply: { id: '4' },
  },
  'GET /v1/jobs': {
    name: 'listJobs',
    errors: ['400 invalid_option', '503 unavailable'],
    parameters: { state: 'done', limit: 1 },
    reply: { jobs: [job] },
  },
  'GET /v1/jobs/{id}': { name: 'getJob', errors: JOB_ERRORS, parameters: { id: '1' }, reply: job },
  'DELETE /v1/jobs/{id}': {
    name: 'deleteJob',
    errors: [...JOB_ERRORS, '409 conflict'],
    parameters: { id: '3' },
    reply: null,
  },
  'POST /v1/jobs/{id}/retry': {
    name: 'retryJob',
    errors: [...JOB_ERRORS, '409 conflict', '429 rate_limited'],
    parameters: { id: '2' },
    reply: { id: '2' },
  },
  'GET /compat/queue': { name: 'microlinkQueue', errors: NEW_JOB_ERRORS, parameters: { url }, reply: { id: '4' } },
  'GET /oembed': {
    name: 'getOEmbed',
    errors: [...FETCH_ERRORS, '401 http_status', '404 not_found', '501 unknown_format'],
    parameters: { url },
    reply: EXAMPLE_OEMBED,
  },
  'GET /r/{platform}/{rest}': {
    name: 'openAppLink',
    errors: [],
    parameters: { platform: 'youtube', rest: 'aqz-KE-bpKQ' },
    reply: '<!doctype html>…<meta property="og:title"…',
  },
  'GET /healthz': { name: 'getHealth', errors: [], reply: { status: 'ok' } },
  'GET /readyz': { name: 'getReadiness', errors: [], reply: { status: 'ok', faults: [] } },
  'GET /metrics': { name: 'getMetrics', errors: [], reply: '…\n# TYPE process_cpu_seconds_total counter\n…' },
  'GET /openapi.json': {
    name: 'getOpenApiDocument',
    errors: [],
    reply: { openapi: '3.1.0', info: { title: 'Descry' } },
  },
}
