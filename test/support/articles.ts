import { meta, previewOf } from './pages.ts'

export const PARAGRAPHS = [
  'The keeper went down to the gauge twice a day, read it by lamplight, and wrote the height in pencil.',
  'Laid end to end, the readings climb, and high water now stands a hand higher on the quay than it did.',
  'The harbour office has had every page copied, so that anyone may come and read them on a weekday morning.',
  'Nobody knows why the book for one winter is missing, though the family thinks that it was used for kindling.',
]
export const paragraphs = (texts) => texts.map((text) => `<p>${text}</p>`).join('')

export const pageWith = (main, head = meta('article:published_time', '2026-03-14')) =>
  `<title>Forty years of tides</title>${head}<nav><a href="/">Home</a> <a href="/notes">Notes</a></nav><main>${main}</main><footer>© Lantern</footer>`

/** An article with some markup in the middle of its text, and more above and below that text. */
export const articleWith = (middle, { above = '', below = '', after = '' } = {}) =>
  pageWith(
    `<article><h1>Forty years of tides</h1>${above}<div class="story">${paragraphs(PARAGRAPHS.slice(0, 2))}${middle}${paragraphs(PARAGRAPHS.slice(2))}</div>${below}</article>${after}`,
  )

export const contentOf = async (html, options) =>
  (await previewOf(html, { url: 'https://l.example/a', include: ['content'], ...options })).content

/** Returns an article's Markdown without the four paragraphs that every article has. They must all be there. */
export async function addedBy(middle, around, options) {
  const { markdown } = await contentOf(articleWith(middle, around), options)
  for (const text of PARAGRAPHS) if (!markdown.includes(text)) throw new Error(`A paragraph is missing:\n${markdown}`)
  return PARAGRAPHS.reduce((rest, text) => rest.replace(text, ''), markdown)
    .replace(/\n{4,}/g, '\n\n')
    .trim()
}
