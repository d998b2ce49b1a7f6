import { expect, test } from 'vitest'
import { toCard } from '../../src/index.ts'
import { CARDS } from '../support/cards.ts'

const { article, file } = CARDS
const withColors = (colors) => ({ ...article, image: { ...article.image, colors }, icon: { ...article.icon, colors } })
const markupOf = (preview) => toCard(preview).replace(/<style>.*<\/style>/, '')

test('the main colours go in the card', () => {
  expect(toCard(withColors(['#1b4f72', '#f4d03f']))).toContain(';--descry-image:#1b4f72;--descry-icon:#1b4f72"')
})

test.each([[['red;background:url(//x.example)']], [['#fff"><script>']], [['url(x)']], [[7]], ['#fff'], [null], [[]]])(
  'the stored colours %j are left out',
  (colors) => expect(toCard(withColors(colors))).toBe(toCard(article)),
)

test("a PDF's page is shown from its top, and is in the card once", () => {
  const image = { url: 'data:image/jpeg;base64,AAAA', width: 848, height: 1200, colors: ['#ffffff'] }
  const html = toCard({ ...file, image }, { layout: 'large' })
  expect(html).toContain('"descry-media descry-sheet"')
  expect(html.split(image.url).length - 1).toBe(1)
})

test('a card links to the url with its fragment, and to nothing where it has no address', () => {
  const url = `${article.url}#spring`
  expect(markupOf({ ...article, url, canonical: 'https://other.example/' })).toContain(` href="${url}"`)
  const bare = markupOf({ ...article, url: 'about:blank' })
  expect(bare).toContain(article.title)
  expect(bare).not.toContain('href=')
})
