import { expect, test } from 'vitest'
import { extract, preview, toMarkdown } from '../../../src/index.ts'
import { addedBy, articleWith, contentOf, PARAGRAPHS } from '../../support/articles.ts'
import { descryInProcess } from '../../support/command-in-process.ts'
import { previewOf } from '../../support/pages.ts'
import { problemIn, serviceOn } from '../../support/service.ts'

const LINK = 'https://l.example/a'
const MIDDLE =
  '<h2>The *books*</h2><p class="see">See the <a href="/c">charts</a> for more.</p><figure><img src="/q(1).jpg" alt="Quay"><figcaption>At dawn.</figcaption></figure>'
const PAGE = articleWith(MIDDLE)
const contentOfFile = async (body, contentType, options) =>
  (await extract({ url: LINK, body, contentType }, { include: ['content'], ...options })).content

test('images and headings are listed, and a caption is not in the plain text', async () => {
  const { images, headings, markdown, text } = await contentOf(PAGE)
  expect(images).toEqual([{ url: 'https://l.example/q(1).jpg', alt: 'Quay', caption: 'At dawn.' }])
  expect(headings).toEqual([{ level: 2, text: 'The *books*', offset: markdown.indexOf('## The') }])
  expect(text).not.toContain('At dawn.')
})

test('contentLinks and contentImages leave addresses and images out of the Markdown', async () => {
  const options = { contentLinks: false, contentImages: false }
  expect(await addedBy(MIDDLE, {}, options)).toBe('## The \\*books\\*\n\nSee the charts for more.\n\n*At dawn.*')
  expect((await contentOf(PAGE, options)).images).toHaveLength(1)
})

test('contentSelector keeps every match, and contentExclude removes parts of it', async () => {
  const { text } = await contentOf(PAGE, {
    contentSelector: 'html > body nav, p.see',
    contentExclude: 'nav a:first-child',
  })
  expect(text).toBe('Notes\n\nSee the charts for more.')
  expect(await addedBy(MIDDLE, {}, { contentExclude: 'h2, figure, p:has(a)' })).toBe('')
})

test('a selector that matches nothing gives a warning and the usual content', async () => {
  const { content, warnings } = await previewOf(PAGE, { include: ['content'], contentSelector: '#none' })
  expect(content.text).toContain(PARAGRAPHS[0])
  expect(warnings).toEqual([{ code: 'invalid_value', message: expect.stringContaining('contentSelector') }])
})

test('an invalid selector is refused before any request', async () => {
  const fetch = () => expect.unreachable()
  await expect(preview(LINK, { include: ['content'], contentExclude: 'p[', fetch })).rejects.toMatchObject({
    code: 'invalid_option',
    message: expect.stringContaining('contentExclude'),
  })
})

test('the command, the service and toMarkdown give the same document', async () => {
  const expected = toMarkdown(
    await previewOf(PAGE, { url: LINK, include: ['content'], contentSelector: '.see', contentLinks: false }),
  )
  expect(expected).toMatch(/---\n\nSee the charts for more\.\n$/)
  const { stdout } = await descryInProcess(
    ['read', '-', '--url', LINK, '--content-selector', '.see', '--no-content-links'],
    { input: PAGE },
  )
  expect(stdout).toBe(expected)
  const { get } = await serviceOn({ [LINK]: PAGE })
  expect(await (await get('/v1/read', { url: LINK, contentSelector: '.see', contentLinks: 'false' })).text()).toBe(
    expected,
  )
  await problemIn(get('/v1/read', { url: LINK, contentSelector: 'p[' }), 400, 'invalid_option')
})

test('a text file keeps its indentation', async () => {
  expect((await contentOfFile('tides:\n  high: 4\n', 'text/plain')).markdown).toBe('```\ntides:\n  high: 4\n```')
  const { markdown } = await contentOfFile(`${PARAGRAPHS.join('\n\n')}\n\n  ebb  ->  flood`, 'text/plain')
  expect(markdown).toBe(`${PARAGRAPHS.join('\n\n')}\n\n\`\`\`\n  ebb  ->  flood\n\`\`\``)
})

test('a Markdown file has headings and images, and follows the options', async () => {
  const source = 'Tides\n=====\n\n![Quay](https://l.example/q.jpg)\n\n## Books\n\nSee [this](https://l.example/c).'
  const { headings, images } = await contentOfFile(source, 'text/markdown')
  expect(headings).toEqual([
    { level: 1, text: 'Tides', offset: 0 },
    { level: 2, text: 'Books', offset: source.indexOf('## Books') },
  ])
  expect(images).toEqual([{ url: 'https://l.example/q.jpg', alt: 'Quay' }])
  expect((await contentOfFile(source, 'text/markdown', { contentLinks: false })).markdown).toMatch(/See this\.$/)
})

test('the icon of a download is not the image of a page', async () => {
  const { image } = await previewOf(
    articleWith('<p><a href="/t"><img src="/theme/image.php/core/17/f/pdf" alt="">Tables</a></p>'),
  )
  expect(image).toBeUndefined()
})
