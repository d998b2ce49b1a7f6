import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { codesOf, fileRoute, fixture } from '../../fixtures/files/index.ts'
import { jsonLd, meta, PROSE, previewOf } from '../../support/pages.ts'
import { LOCAL, serve } from '../../support/server.ts'

const FILM = 'https://www.lantern.example/film.mp4'
const SONG = 'https://www.lantern.example/song.mp3'
const TITLE = '<title>Spring tides</title>'
const videoObject = { '@type': 'VideoObject', name: 'Spring tides', contentUrl: '/film.mp4', duration: 'PT1M30S' }

describe('a page that wraps one piece of media', () => {
  test.each([
    [
      'og:video',
      meta('og:video', FILM) + meta('og:video:width', 640) + meta('video:duration', 90),
      { width: 640, duration: 90 },
    ],
    ['a player and a file', meta('og:video', 'https://a.example/embed/1') + meta('og:video', FILM), {}],
    ['a stream', meta('twitter:player:stream', FILM) + meta('twitter:player:height', 360), { height: 360 }],
    ['a VideoObject', jsonLd(videoObject) + PROSE.repeat(5), { duration: 90 }],
    [
      'microdata',
      '<div itemscope itemtype="https://schema.org/VideoObject"><link itemprop=contentUrl href=/film.mp4></div>',
      {},
    ],
    ['a lone <video>', '<video controls><source src="/film.mp4" type="video/mp4"></video>', { mime: 'video/mp4' }],
  ])('is a video by %s', async (_, html, details) => {
    expect(await previewOf(TITLE + html)).toMatchObject({
      kind: 'video',
      mime: 'text/html',
      video: { url: FILM, ...details },
    })
  })

  test.each([
    meta('og:audio', SONG),
    meta('twitter:player:stream', SONG),
    jsonLd({ '@type': 'PodcastEpisode', associatedMedia: { '@type': 'MediaObject', contentUrl: SONG } }),
    '<audio controls src="/song.mp3"></audio>',
  ])('is audio by %s', async (html) => {
    const result = await previewOf(TITLE + html)
    expect(result).toMatchObject({ kind: 'audio', audio: { url: SONG } })
    expect(result.video).toBeUndefined()
  })

  test('is a video with no source where it has only a player', async () => {
    const result = await previewOf(meta('og:video', 'https://a.example/v/1') + meta('og:video:type', 'text/html'))
    expect(result.kind).toBe('video')
    expect(result.video).toBeUndefined()
  })

  test.each([
    ['an article with og:video', meta('og:type', 'article') + meta('og:video', FILM), FILM],
    ['an article with a VideoObject', jsonLd({ '@type': 'NewsArticle', video: videoObject }), FILM],
    ['a long text', `<h1>Spring tides</h1>${PROSE.repeat(4)}<video controls src="/film.mp4"></video>`, FILM],
    ['a backdrop', '<video autoplay muted loop src="/film.mp4"></video>', undefined],
    ['a gallery', '<video src="/film.mp4"></video><video src="/b.mp4"></video>', undefined],
    ['a film’s review', meta('og:type', 'video.movie'), undefined],
  ])('%s is still a page', async (_, html, url) => {
    const result = await previewOf(TITLE + html)
    expect(result.kind).toBe('page')
    expect(result.video?.url).toEqual(url)
  })

  test('is the same whether or not the reading stops early', async () => {
    const core = {
      'og:title': 'Spring tides',
      'og:description': 'High.',
      'og:image': '/a.png',
      'og:site_name': 'Lantern',
    }
    const tags = Object.entries({
      ...core,
      'article:published_time': '2021-03-04',
      author: 'Ada Moss',
      'og:video': FILM,
    })
    const html = `<head>${tags.map((tag) => meta(...tag)).join('')}</head><body>${PROSE}${jsonLd({ '@type': 'Article' })}`
    const { raw, ...whole } = await previewOf(html, { include: ['raw'] })
    expect(raw.jsonLd).toHaveLength(1)
    expect(await previewOf(html)).toEqual(whole)
  })
})

describe('probing', () => {
  const PROBE = { allowPrivate: true, include: ['probe', 'sources'] }
  const pixel = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64')
  const siteWith = (html, routes) =>
    serve({
      '/': TITLE + html,
      '/dot.gif': fileRoute([pixel]),
      '/soft.jpg': '<html><title>Not found</title>',
      '/broken.jpg': fileRoute([fixture('exif.jpg').subarray(0, 40)]),
      '/icon': fileRoute([fixture('icon.ico')]),
      '/photo.png': fileRoute([fixture('exif.jpg')], { headers: { 'content-type': 'image/png' } }),
      '/map.svg': fileRoute([Buffer.from('<svg viewBox="0 0 24 24"/>')]),
      '/film': fileRoute([fixture('film.webm')]),
      '/song': fileRoute([fixture('song.opus')]),
      ...routes,
    })
  const images = (...paths) => paths.map((path) => meta('og:image', path)).join('')

  test('gives the true type, size and dimensions', async () => {
    const stated = images('/photo.png') + meta('og:image:width', 1200) + meta('og:image:alt', 'Bars')
    const site = await siteWith(
      `${stated}${meta('og:video', '/film')}${meta('og:audio', '/song')}<link rel=icon href=/icon>`,
    )
    expect(await preview(site.url, PROBE)).toMatchObject({
      image: { mime: 'image/jpeg', width: 64, height: 96, size: fixture('exif.jpg').length, alt: 'Bars' },
      icon: { mime: 'image/x-icon', width: 48 },
      video: { mime: 'video/webm', width: 96, height: 64, duration: 2.008 },
      audio: { mime: 'audio/ogg', duration: 2 },
      warnings: [],
    })
  })

  test('skips dead and tiny images, and records why', async () => {
    const site = await siteWith(
      images('/gone.jpg', '/soft.jpg', '/broken.jpg', '/dot.gif') + meta('twitter:image', '/photo.png'),
    )
    const { image, sources, warnings } = await preview(site.url, PROBE)
    expect(image.url).toBe(`${site.url}/photo.png`)
    expect(sources.image.source).toBe('twitter:image')
    expect(sources.image.lost.map(({ reason }) => reason)).toEqual(['dead', 'dead', 'dead', 'tiny'])
    expect(warnings).toEqual([])
  })

  test('prefers any image to a small one, and /favicon.ico to a dead icon', async () => {
    const routes = { '/favicon.ico': fileRoute([fixture('icon.ico')]) }
    const site = await siteWith(`${images('/icon', '/map.svg')}<link rel=icon href=/gone.png>`, routes)
    const { image, icon } = await preview(site.url, PROBE)
    expect(image.url).toBe(`${site.url}/map.svg`)
    expect(icon.url).toBe(`${site.url}/favicon.ico`)
  })

  test('omits a field if every candidate fails, but keeps the caller’s override', async () => {
    const site = await siteWith(images('/dot.gif') + meta('og:video', '/photo.png'))
    const result = await preview(site.url, PROBE)
    expect(result.image).toBeUndefined()
    expect(result.video).toBeUndefined()
    expect(codesOf(result)).toEqual(['probe', 'probe'])
    const own = await preview(site.url, { ...PROBE, fields: ['image'], overrides: { image: '/gone.jpg' } })
    expect(own.image.url).toBe(`${site.url}/gone.jpg`)
    expect(codesOf(own)).toEqual(['probe'])
  })

  test('keeps an image whose server is only slow', async () => {
    const site = await siteWith(images('/slow.jpg'), { '/slow.jpg': () => {} })
    const result = await preview(site.url, { ...PROBE, timeout: 1000 })
    expect(result.image.url).toBe(`${site.url}/slow.jpg`)
    expect(codesOf(result)).toEqual(['probe'])
  })

  test('obeys blockUrls and sideRequests, and is off unless asked for', async () => {
    const site = await siteWith(images('/photo.png'))
    await preview(site.url, { allowPrivate: true })
    await preview(site.url, { ...PROBE, blockUrls: [`${site.url}/photo`] })
    expect(codesOf(await preview(site.url, { ...PROBE, ...LOCAL }))).toEqual(['probe'])
    expect(site.requests.map(({ url }) => url)).not.toContain('/photo.png')
  })
})
