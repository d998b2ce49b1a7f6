// These tests notice when main content extraction becomes less accurate. The pages were written and labelled for them
// by a model, and are not training data. In each page, the main content is between <!--main--> and <!--/main-->.
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { previewOf } from '../../support/pages.ts'

const FOLDER = new URL('../../fixtures/articles/', import.meta.url)
const MAIN_CONTENT = /<!--main-->(.*?)<!--\/main-->/gs

/**
 * The lowest acceptable F1 score for each page, about 0.02 below its actual score. Raise a floor when its page improves.
 * Each page has its own floor, because a mean would let a gain on one page hide a loss on another.
 */
const FLOORS = {
  'blog.html': 0.96,
  'encyclopedia.html': 0.98,
  'forum.html': 0.9,
  'german-news.html': 0.88,
  'interview.html': 0.86,
  'manual.html': 0.98,
  'news.html': 0.84,
  'product.html': 0.97,
  'recipe.html': 0.86,
  'table-layout.html': 0.86,
}

const wordsIn = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []

/** Compares two lists of words, ignoring their order but counting repeats. */
function compareWords(actual, expected) {
  const missing = [...expected]
  const extra = []
  for (const word of actual) {
    const index = missing.indexOf(word)
    if (index < 0) extra.push(word)
    else missing.splice(index, 1)
  }
  const matched = actual.length - extra.length
  return { f1: (2 * matched) / (actual.length + expected.length), missing, extra }
}

test.each(Object.entries(FLOORS))('the content of %s has an F1 score of at least %d', async (name, floor) => {
  const html = readFileSync(new URL(name, FOLDER), 'utf8')
  // The plain text leaves out the title and the captions of images.
  const expected = [...html.matchAll(MAIN_CONTENT)].flatMap(([, part]) =>
    wordsIn(part.replace(/<(h1|figcaption)\b.*?<\/\1>|<[^>]*>/gs, ' ')),
  )
  const { content } = await previewOf(html.replace(MAIN_CONTENT, '$1'), {
    url: `https://www.lantern.example/${name}`,
    include: ['content'],
  })
  const { f1, missing, extra } = compareWords(wordsIn(content?.text ?? ''), expected)
  expect(f1, `Missing: ${missing.join(' ')}\nExtra: ${extra.join(' ')}\n`).toBeGreaterThanOrEqual(floor)
})

test('every page has a floor', () => {
  expect(readdirSync(FOLDER).sort()).toEqual(Object.keys(FLOORS))
})
