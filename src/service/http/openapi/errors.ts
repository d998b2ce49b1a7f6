/** Every error of the service, by its status and code, with its cause. docs/http-api.md has the same table. */
export const ERRORS = {
  '400 invalid_url': 'The link is not valid',
  '400 invalid_option': 'A parameter is unknown, invalid or reserved for the operator',
  '400 invalid_request': 'The request is malformed',
  '401 unauthorized': 'The API key is missing or wrong',
  '401 http_status': 'The site responded with 401. Only `/oembed` passes that on',
  '403 blocked_address': 'The SSRF guard refused the address',
  '403 blocked_by_policy': 'A blocklist or robots.txt refused the link',
  '403 bad_signature': 'The service did not sign this URL',
  '404 not_found': 'The route, the job or the page does not exist',
  '404 http_status': 'The site responded with 404 or 410',
  '405 method_not_allowed': 'The route does not support the method',
  '408 timeout': 'Your request took too long to arrive',
  '409 conflict': "The job's state does not allow the action",
  '412 precondition_failed': 'Your `If-Match` header did not match',
  '413 too_large': 'Your request body is too large',
  '415 invalid_request': 'The content type or encoding of the request is not supported',
  '422 too_large': "The site's response is too large",
  '422 not_an_image': "The site's response is not an image that can be served",
  '422 no_content': 'The link has no main content',
  '422 no_screenshot': 'No screenshot could be taken',
  '429 rate_limited': 'You reached the rate limit',
  '431 too_large': 'Your URL and headers are too large',
  '500 internal': 'The service failed, and its log has the cause',
  '501 missing_dependency': 'An optional package or program is not installed',
  '501 unknown_format': 'The oEmbed `format` is neither `json` nor `xml`',
  '502 network': 'The site could not be reached',
  '502 http_status': 'The site responded with another error status',
  '502 too_many_redirects': 'The site redirected too many times',
  '503 overloaded': 'The service has too much work in progress',
  '503 unavailable': 'A store is unreachable, locked or full',
  '504 timeout': 'The site did not respond in time',
} as const

export type ErrorName = keyof typeof ERRORS

export const ERROR_CODES: string[] = [...new Set(Object.keys(ERRORS).map((name) => name.slice(4)))].sort()

/** The errors of a route that takes a link and options. */
export const LINK_ERRORS: ErrorName[] = ['400 invalid_url', '400 invalid_option']

/** The errors of a route that reads a request body. */
export const BODY_ERRORS: ErrorName[] = [
  '400 invalid_option',
  '400 invalid_request',
  '413 too_large',
  '415 invalid_request',
]

/** The errors of a route that fetches one link while the caller waits. */
export const FETCH_ERRORS: ErrorName[] = [
  ...LINK_ERRORS,
  '403 blocked_address',
  '403 blocked_by_policy',
  '404 http_status',
  '412 precondition_failed',
  '422 too_large',
  '429 rate_limited',
  '501 missing_dependency',
  '502 network',
  '502 http_status',
  '502 too_many_redirects',
  '503 overloaded',
  '504 timeout',
]
