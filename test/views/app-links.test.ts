import { get } from 'node:http'
import { text } from 'node:stream/consumers'
import { load } from 'cheerio'
import { describe, expect, test } from 'vitest'
import { matchLink } from '../../src/readers/sites/table/match.ts'
import { builtInTable } from '../../src/readers/sites/table/table.ts'
import { appLinkPath } from '../../src/views/app-links/path.ts'
import { meta } from '../support/pages.ts'
import { mockFetch } from '../support/server.ts'
import { service } from '../support/service.ts'

const TABLE = builtInTable()
const PATH = '/r/youtube/aqz-KE-bpKQ'
const WEB = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'

const offline = (settings = {}) => service({ fetch: mockFetch({}).fetch, ...settings })

/** Sends the path exactly as written, because `fetch` would normalise it. */
async function open({ url }, path) {
  const reply = await new Promise((resolve) => get(url, { path }, resolve))
  const $ = load(await text(reply))
  const og = (name) => $(`meta[property="og:${name}"]`).attr('content')
  return {
    status: reply.statusCode,
    headers: reply.headers,
    $,
    og,
    app: $('#app').attr('href'),
    web: $('#web').attr('href'),
  }
}

describe('GET /r/…', () => {
  test("every sample of the table makes a link that leads to the table's own targets", async () => {
    const descry = await offline()
    const samples = Object.values(TABLE.platforms).flatMap((entry) => (entry.webLink ? Object.keys(entry.samples) : []))
    expect(samples.length).toBeGreaterThan(100)
    for (const sample of samples) {
      const { links } = matchLink(TABLE, new URL(sample))
      const { app, web } = await open(descry, new URL(appLinkPath(links), descry.url).pathname)
      expect(app, sample).toEqual(links.appUrl ?? links.webUrl)
      expect(web, sample).toEqual(links.webUrl)
    }
  })

  test.each([
    ['/r/youtube-channel/%40Blender', 'https://www.youtube.com/@Blender'],
    [`${PATH}/`, WEB],
    [`${PATH}?fbclid=1&url=https://evil.example`, WEB],
    ['/r/maps-place/a&query=b"><b>', 'https://www.google.com/maps/search/?api=1&query=a%26query%3Db%22%3E%3Cb%3E'],
  ])('reads %s', async (path, web) => expect((await open(await offline(), path)).web).toBe(web))

  test('refuses any other platform or id, and links only to the home page', async () => {
    const descry = await offline()
    const ids = [
      '',
      'short',
      '{id}',
      '//evil.example',
      'https://evil.example',
      'aqz-KE-bpKQ%0A',
      'aqz-KE-bpKQ%26list=1',
      'a'.repeat(5000),
    ]
    const others = [
      'youtube',
      'nowhere/1',
      '__proto__/1',
      'amazon-product/B01N5IB20Q',
      'github-repo/a/..',
      'github-repo/a/%2e%2e',
    ]
    for (const path of [...ids.map((id) => `youtube/${id}`), ...others]) {
      const { status, $ } = await open(descry, `/r/${path}`)
      expect(status, path).toBe(404)
      expect($('h1').text(), path).toBe('This link leads nowhere')
      expect(
        $('a')
          .toArray()
          .map(({ attribs }) => attribs.href),
      ).toEqual([`${descry.url}/`])
    }
  })

  test("carries the target's Open Graph tags as text, with no key, cookie or log line", async () => {
    const tags = {
      'og:title': 'Ebb &quot;&gt; flow $&amp;',
      'og:description': 'The water leaves.',
      'og:image': 'https://i.example/a.jpg',
    }
    const page = Object.entries(tags)
      .map((tag) => meta(...tag))
      .join('')
    const descry = await service({ fetch: mockFetch({ [WEB]: page }).fetch, apiKeys: ['key'] })
    const logged = descry.logs.length
    const { og, headers } = await open(descry, PATH)
    expect(['title', 'description', 'image', 'site_name', 'url'].map(og)).toEqual([
      'Ebb "> flow $&',
      'The water leaves.',
      'https://i.example/a.jpg',
      'YouTube',
      descry.url + PATH,
    ])
    expect(headers['set-cookie']).toBeUndefined()
    expect(headers['referrer-policy']).toBe('no-referrer')
    await descry.get('/v1/preview')
    await expect.poll(() => descry.logs.slice(logged).map(({ route }) => route)).toEqual(['/v1/preview'])
  })

  test('works when the lookup fails or hangs, and a late result is cached for the next visitor', async () => {
    const expectTablePreview = ({ og, web }) => {
      expect(og('title')).toBe('YouTube video')
      expect(og('image')).toBe('https://i.ytimg.com/vi/aqz-KE-bpKQ/hqdefault.jpg')
      expect(web).toBe(WEB)
    }
    const failed = await open(await offline(), PATH)
    expectTablePreview(failed)

    let release = (_page) => {}
    const held = new Promise((resolve) => (release = resolve))
    const { fetch, calls } = mockFetch(() => held)
    const descry = await service({ fetch })
    const slow = await open(descry, PATH)
    expectTablePreview(slow)
    release(meta('og:title', 'Late tide'))
    expect((await open(descry, PATH)).og('title')).toBe('Late tide')
    expect(calls).toHaveLength(1)
  })

  test("uses the operator's table, and does not publish its oEmbed endpoints", async () => {
    const tidecast = {
      name: '<Tide>',
      domains: ['tide.example'],
      extractors: ['^/(\\d+)'],
      webLink: 'https://tide.example/{id}',
    }
    const descry = await offline({
      platforms: { platforms: { tidecast: { ...tidecast, oembed: 'https://tide.example/o?token=s3' } } },
    })
    const { $, app } = await open(descry, '/r/tidecast/7')
    expect($('h1').text()).toBe('Open in <Tide>')
    expect(app).toBe('https://tide.example/7')
    expect((await (await descry.get('/platforms.json')).json()).platforms.tidecast).toEqual(tidecast)
  })
})
