import { expect, test } from 'vitest'
import { suggestName } from './suggest-name.ts'

const NAMES = ['timeout', 'ttl', 'maxRedirects', 'maxBytes', 'retries', 'retryDelay', 'cache', 'allowPrivate']

test.each([
  ['timout', 'timeout'],
  ['cahce', 'cache'],
  ['max-byts', 'maxBytes'],
  ['MAX_BYTES', 'maxBytes'],
  ['retry-dealy', 'retryDelay'],
  ['alow-privat', 'allowPrivate'],
  ['allow', 'allowPrivate'],
  ['max-links', undefined],
  ['tt', undefined],
])('%s suggests %s', (typed, name) => {
  expect(suggestName(typed, NAMES)).toBe(name)
})
