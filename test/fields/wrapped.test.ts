import { expect, test } from 'vitest'
import { normalize } from '../../src/index.ts'
import { meta, PROSE, previewOf } from '../support/pages.ts'
import { previewWith } from '../support/providers.ts'

const PICTURE = '<img src=/sea.jpg alt=Sea width=800 height=600>'
const PLAYER = '<iframe src="https://www.youtube.com/embed/aqz-KE-bpKQ?autoplay=1" width=560 height=315></iframe>'

test.each([
  [
    `<header><img src=/top.jpg></header><h1>Sea</h1>${PICTURE}<a href=/>Back</a>`,
    'image',
    /^<img src="https:..www.lantern.example.sea.jpg"/,
  ],
  [
    `${PLAYER}<noscript><iframe src="https://count.example/"></iframe></noscript>`,
    'video',
    /^<iframe src="[^"]*autoplay=0" width="560"/,
  ],
  [`<figure>${PICTURE}<figcaption>The tide is in.</figcaption></figure>`, 'image', /^<img/],
  ['<iframe src="https://open.spotify.com/embed/track/7"></iframe>', 'audio', /^<iframe/],
  ['<iframe src="https://player.other.example/7"></iframe>', 'video', /^<iframe/],
])('a page that contains only %s has the kind %s', async (html, kind, embed) =>
  expect(await previewOf(`<title>Sea</title>${html}`)).toMatchObject({
    kind,
    embed: { html: expect.stringMatching(embed) },
  }),
)

test.each([
  [PICTURE + PROSE],
  [`${PICTURE}<p>The tide is in.</p>`],
  [PICTURE + PICTURE.replace('sea', 'sky')],
  [PICTURE + PLAYER],
  [meta('og:type', 'article') + PLAYER],
  ['<img src=/logo.png><div id=root></div>'],
  ['<iframe src="https://other.example/form"></iframe>'],
])('%s is a page', async (html) => {
  const { kind, embed } = await previewOf(`<title>Sea</title>${html}`)
  expect(kind).toBe('page')
  expect(embed).toBeUndefined()
})

test('normalize fills in a stored preview from the platform table, and keeps its stored values', () => {
  const url = 'https://youtu.be/aqz-KE-bpKQ?t=5'
  expect(normalize({ url, title: 'Tides' })).toMatchObject({
    title: 'Tides',
    kind: 'video',
    siteName: 'YouTube',
    embed: { src: 'https://www.youtube.com/embed/aqz-KE-bpKQ?start=5' },
    platform: { key: 'youtube' },
  })
  expect(normalize({ url }, { platforms: { platforms: { youtube: null } } }).embed).toBeUndefined()
})

test("normalize keeps a site's extra sandbox permissions only for that site's own frame", async () => {
  const { calls, asked, ...form } = await previewWith('docs.google.com/forms/d/e/A1/viewform', {}, { embedFrom: 'url' })
  expect(normalize(form)).toEqual(form)
  const other = { html: form.embed.html.replace('docs.google.com', 'other.example') }
  expect(form.embed.html).toContain('allow-forms')
  expect(normalize({ ...form, embed: other }).embed.html).not.toContain('allow-forms')
})
