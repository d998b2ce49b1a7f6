import { messageOf } from '../../src/model/errors.ts'
import { button, errorBox, h } from '../shared/dom.ts'
import { ApiError } from './api.ts'
import { messageForPage } from './messages.ts'

const HEADINGS: Record<string, string> = {
  invalid_url: 'That is not a web link',
  blocked_address: 'That address is private',
  blocked_by_policy: 'This service does not preview that link',
  network: 'The site could not be reached',
  timeout: 'The site took too long',
  too_many_redirects: 'The site redirects too many times',
  http_status: 'The site answered with an error',
  too_large: 'That is too large',
  rate_limited: 'Too many requests',
  folder: 'That is a folder',
  unreadable: 'That file cannot be read',
  unreachable: 'The service could not be reached',
}
const PERMANENT_ERRORS = ['invalid_url', 'blocked_address', 'blocked_by_policy', 'too_large', 'folder', 'unreadable']

/** Renders the error that is shown in place of a card. */
export function renderFailure(error: unknown, link: string | undefined, retry: () => void): HTMLElement {
  const code = error instanceof ApiError ? error.code : ''
  const message = messageForPage(messageOf(error))
  return errorBox(
    HEADINGS[code] ?? 'There is no preview',
    link && !message.includes(link) && h('code', {}, link.slice(0, 200)),
    h('p', { class: 'note' }, message),
    code === 'blocked_address' && h('p', { class: 'note' }, 'You can paste the page’s HTML here instead.'),
    !PERMANENT_ERRORS.includes(code) && button({ class: 'button small' }, 'Try again', retry),
  )
}
