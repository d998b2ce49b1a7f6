import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { normalize } from '../../src/pipeline/normalize.ts'
import { codesOf, fixture, pathOf, previewOfBytes } from '../fixtures/files/index.ts'
import { meta, previewOf } from '../support/pages.ts'
import { mockFetch } from '../support/server.ts'

const PAGE = `<title>Spring tides</title>${meta('description', 'High water.')}${meta('og:image', '/a.png')}`
const ORIGIN = 'https://www.lantern.example'
const TYPED = {
  title: '  Neap &amp; <b>spring</b>\n',
  authors: 'Ada Moss',
  published: 'March 4, 2021',
  modified: new Date('2021-03-05T06:07:08Z'),
  keywords: 'sea, Sea, harbour',
  lang: 'en_gb',
  image: '/b.png',
  product: { price: 12.5, currency: 'eur' },
}
const CLEANED = {
  title: 'Neap & spring',
  authors: ['Ada Moss'],
  published: '2021-03-04',
  modified: '2021-03-05T06:07:08Z',
  keywords: ['sea', 'harbour'],
  lang: 'en-GB',
  image: { url: `${ORIGIN}/b.png` },
  product: { price: '12.5', currency: 'EUR' },
  warnings: [],
}

describe('overrides', () => {
  test('are cleaned and laid over a page or a file', async () => {
    const result = await previewOf(PAGE, { overrides: { ...TYPED, description: '' }, include: ['sources'] })
    expect(result).toMatchObject({
      ...CLEANED,
      description: 'High water.',
      sources: { title: { source: 'overrides' } },
    })
    const file = await previewOfBytes(fixture('song.mp3'), { overrides: { title: 'Mine' } })
    expect(file).toMatchObject({ title: 'Mine', authors: ['Zoë Marsh'] })
  })

  test('of null clear a field, and skip its request', async () => {
    const overrides = { description: null, image: null, icon: null, authors: null }
    const { fetch, calls } = mockFetch(() => PAGE + meta('author', 'Ada Moss'))
    const stored = await preview(ORIGIN, { fetch, sideRequests: false })
    expect(stored).toMatchObject({ description: 'High water.', image: {}, authors: ['Ada Moss'] })
    for (const result of [await preview(ORIGIN, { fetch, overrides }), normalize(stored, { overrides })]) {
      expect(result).toMatchObject({ title: 'Spring tides', authors: [], warnings: [] })
      for (const name of ['description', 'image', 'icon']) expect(result).not.toHaveProperty(name)
    }
    expect(calls).toHaveLength(2)
  })

  test('that cannot be used leave the page’s values, with a warning each', async () => {
    const result = await previewOf(PAGE, { overrides: { image: 'javascript:alert(1)', published: 'soon' } })
    expect(result.image.url).toBe(`${ORIGIN}/a.png`)
    expect(result.published).toBeUndefined()
    expect(result.warnings.map(({ message }) => /"(\w+)"/.exec(message)[1])).toEqual(['published', 'image'])
  })

  test.each([
    [{ title: 5 }, /"overrides.title".*text/],
    [{ title: null }, /"overrides.title".*text/],
    [{ author: 'Ada' }, /"overrides.author".*authors/],
    [{ kind: 'song' }, /"overrides.kind".*audio/],
    [{ image: { width: 5 } }, /"overrides.image.*url/],
    ['title', /"overrides".*object/],
  ])('of the wrong shape are refused: %j', async (overrides, message) => {
    await expect(previewOf(PAGE, { overrides })).rejects.toMatchObject({
      code: 'invalid_option',
      message: expect.stringMatching(message),
    })
  })

  test('cannot bring script in as markup', async () => {
    const embed = {
      html: '<img src="https://a.example/a.png" onerror="go()"><script>go()</script>',
      script: 'https://a.example/a.js',
    }
    expect((await previewOf(PAGE, { overrides: { embed } })).embed).toEqual({
      html: '<img src="https://a.example/a.png">',
    })
  })
})

describe('normalize', () => {
  test('completes a hand-written preview', () => {
    expect(normalize({ url: 'www.lantern.example/notes', ...TYPED, colour: 'red' })).toEqual({
      ...{ url: `${ORIGIN}/notes`, requestedUrl: `${ORIGIN}/notes`, kind: 'page', mime: 'text/html' },
      ...{ siteName: 'lantern.example', feeds: [], ...CLEANED },
    })
    expect(normalize({ url: `${ORIGIN}/spring-tides` }).title).toBe('Spring tides')
  })

  test('leaves a preview that Descry made as it is', async () => {
    const player = meta('twitter:player', 'https://a.example/embed/1') + meta('twitter:player:width', 640)
    const made = [
      await previewOf(PAGE + player, { include: ['raw', 'sources', 'body'] }),
      await preview(pathOf('film.mp4'), { allowFiles: true }),
      ...(await Promise.all(['exif.jpg', 'song.mp3', 'locked.pdf'].map((name) => previewOfBytes(fixture(name))))),
    ]
    for (const each of made) expect(normalize(each)).toEqual(each)
  })

  test('leaves out what is unsafe or of the wrong shape, with a warning each', () => {
    const unfit = {
      authors: [{ name: 'Ada' }],
      icon: 'data:image/svg+xml,<svg/>',
      embed: { html: '<iframe src="javascript:go()"></iframe>' },
      ext: '../sh',
      size: -1,
      platform: { key: 'a', id: '1', webUrl: ORIGIN, appUrl: 'javascript:go()' },
    }
    const result = normalize({ url: ORIGIN, ...unfit })
    expect({ ...result, warnings: [] }).toEqual(normalize({ url: ORIGIN }))
    expect(codesOf(result)).toEqual(Object.keys(unfit).map(() => 'invalid_value'))
  })

  test('applies the options that affect cleaning', () => {
    const stored = { url: ORIGIN, description: 'High water at noon.', image: 'http://a.example/a.png' }
    expect(normalize(stored, { maxDescriptionLength: 11, httpsImages: true })).toMatchObject({
      description: 'High water…',
      image: { url: 'https://a.example/a.png' },
    })
  })

  test.each([null, 'a.example', {}, { url: 5 }, { url: 'javascript:go()' }])('refuses %j', (stored) => {
    expect(() => normalize(stored)).toThrow(expect.objectContaining({ code: 'invalid_url' }))
  })
})
