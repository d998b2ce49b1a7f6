import { describe, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { meta, PROSE } from '../../support/pages.ts'
import { json, previewWith, served, status } from '../../support/providers.ts'

const ORIGINAL = 'http://www.lantern.example/notes/tides'
const WAYBACK = 'https://web.archive.org/web/20120304050607'
const HEADERS = {
  'memento-datetime': 'Sun, 04 Mar 2012 05:06:07 GMT',
  link: `<https://web.archive.org/web/2011/${ORIGINAL}>; rel="first memento"; datetime="Sat, 01 Jan 2011 00:00:00 GMT", <${ORIGINAL}>; rel="original"`,
}
const BANNER = `<title>Wayback Machine</title>${meta('og:image', '/_static/logo.png')}<p>This page was captured by the archive at the request of one of its partner libraries.</p>`
const CAPTURE = `<title>Spring tides | Lantern</title><link rel="icon" href="/i.png"><h1>Spring tides</h1><img src="pier.jpg" width="800" height="600">${PROSE}`
const archiveAt = (prefix, capture = CAPTURE) => ({
  [`${prefix}/${ORIGINAL}`]: served(BANNER, HEADERS),
  [`${prefix}id_/${ORIGINAL}`]: served(capture, HEADERS),
})

describe('a memento', () => {
  test.each(['', 'id_'])(
    'at /<time>%s/ is read from the raw capture, with its images in the archive',
    async (modifier) => {
      const link = `${WAYBACK}${modifier}/${ORIGINAL}`
      const result = await previewWith(link, archiveAt(WAYBACK))
      expect(result).toMatchObject({
        url: link,
        title: 'Spring tides',
        siteName: 'Lantern',
        description: expect.stringMatching(/^The keeper wrote/),
        image: { url: `${WAYBACK}im_/http://www.lantern.example/notes/pier.jpg` },
        icon: { url: `${WAYBACK}im_/http://www.lantern.example/i.png` },
        warnings: [],
      })
      expect(result.archive).toEqual({
        originalUrl: ORIGINAL,
        capturedAt: '2012-03-04T05:06:07Z',
        originalIcon: result.icon.url,
        name: 'Internet Archive',
        url: 'https://archive.org/',
        icon: 'https://archive.org/favicon.ico',
      })
      expect(result.calls).toHaveLength(modifier ? 1 : 2)
    },
  )

  test.each(['', 'id_'])('at /<time>%s/ never leads to the live site', async (modifier) => {
    const capture = `<meta http-equiv="refresh" content="0;url=${ORIGINAL}/new"><link rel="alternate" type="application/json+oembed" href="${ORIGINAL}/o">`
    const result = await previewWith(`${WAYBACK}${modifier}/${ORIGINAL}`, archiveAt(WAYBACK, capture))
    expect(result).toMatchObject({ title: 'Tides', siteName: 'lantern.example' })
    expect(result.calls.filter(({ url }) => !url.startsWith(WAYBACK))).toEqual([])
  })

  test.each([
    [
      'API',
      { 'https://partner.archive-it.org/api/collection/42': json({ name: 'Coast & Harbour' }) },
      'Coast & Harbour',
    ],
    [
      'page',
      { 'https://archive-it.org/collections/42': '<title>Archive-It - Coast &amp; Harbour</title>' },
      'Coast & Harbour',
    ],
    ['nowhere', {}, undefined],
  ])('on Archive-It has its collection, with the name from: %s', async (_, replies, name) => {
    const prefix = 'https://wayback.archive-it.org/42/20120304050607'
    const { archive, warnings } = await previewWith(`${prefix}/${ORIGINAL}`, { ...archiveAt(prefix), ...replies })
    expect(archive.name).toBe('Archive-It')
    expect(archive.collection).toEqual({ url: 'https://archive-it.org/collections/42', name })
    expect(warnings).toHaveLength(name ? 0 : 1)
  })

  test('whose raw capture redirects to the live site is read as served', async () => {
    const result = await previewWith(`${WAYBACK}/${ORIGINAL}`, {
      [`${WAYBACK}/${ORIGINAL}`]: served(CAPTURE, HEADERS),
      [`${WAYBACK}id_/${ORIGINAL}`]: status(301, { location: ORIGINAL }),
      [ORIGINAL]: '<title>This domain is for sale</title>',
    })
    expect(result).toMatchObject({ title: 'Spring tides', warnings: [{ code: 'archive' }] })
  })

  test('on an unknown archive is named after the host, and has both the archive’s and the site’s icon', async () => {
    const prefix = 'https://vault.example/all/20120304050607'
    const icon = served(new Uint8Array([0, 0, 1, 0]), { 'content-type': 'image/x-icon' })
    const originalIcon = `${prefix}im_/http://www.lantern.example/favicon.ico`
    const replies = { ...archiveAt(prefix, PROSE), 'https://vault.example/favicon.ico': icon, [originalIcon]: icon }
    expect((await previewWith(`${prefix}/${ORIGINAL}`, replies)).archive).toMatchObject({
      name: 'vault.example',
      url: 'https://vault.example/',
      icon: 'https://vault.example/favicon.ico',
      originalIcon,
    })
  })

  test('whose raw capture fails is read as served, without the archive’s banner', async () => {
    const banner =
      '<div id="wm-ipp-base" style="display:none"><img src="/_static/images/toolbar/big.png" width="900" height="600"><p>This crawl was made by the archive, and holds pages from all over the web of that year.</p></div>'
    const image = `${WAYBACK}im_/http://www.lantern.example/pier.jpg`
    const page = `<title>Spring tides</title>${banner}<img src="${image}" width="800" height="600">${PROSE}`
    const url = `${WAYBACK}/${ORIGINAL}`
    const expected = {
      title: 'Spring tides',
      siteName: 'lantern.example',
      image: { url: image },
      description: expect.stringMatching(/^The keeper/),
      archive: { originalUrl: ORIGINAL },
    }
    const replies = { [url]: served(page, HEADERS), [`${WAYBACK}id_/${ORIGINAL}`]: status(503) }
    expect(await previewWith(url, replies)).toMatchObject({ ...expected, warnings: [{ code: 'archive' }] })
    expect(await extract({ url, body: served(page, HEADERS)() })).toMatchObject(expected)
  })

  test.each([
    { link: HEADERS.link },
    { ...HEADERS, link: '<a>; rel=timemap' },
    { ...HEADERS, 'memento-datetime': 'soon 1' },
  ])('needs both headers: %j', async (headers) => {
    const url = `${WAYBACK}/${ORIGINAL}`
    expect((await previewWith(url, { [url]: served(CAPTURE, headers) })).archive).toBeUndefined()
  })
})
