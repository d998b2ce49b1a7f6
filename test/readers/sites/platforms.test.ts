import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { builtInTable } from '../../../src/readers/sites/table/table.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import { jsonLd, meta, previewOf } from '../../support/pages.ts'
import { json, previewWith, status } from '../../support/providers.ts'

const { platforms } = builtInTable()
const VIDEO = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'
const FILE = 'test/fixtures/embeds/deep-redirect.json'
const fromUrl = (link, options) => previewWith(link, {}, { embedFrom: 'url', ...options })

describe('the built-in table', () => {
  test.each(Object.entries(platforms))('%s gives a preview from each sample with no request', async (key, entry) => {
    for (const [link, id] of Object.entries(entry.samples)) {
      const result = await fromUrl(link, { embedHost: 'app.example' })
      expect(result).toMatchObject({ siteName: entry.name, kind: entry.media ?? 'page', calls: [], warnings: [] })
      if (entry.webLink) expect(result.platform).toMatchObject({ key, id })
      if (entry.player && key !== 'youtube-clip' && key !== 'bluesky-post')
        expect(result.embed.src).toMatch(/^https:\/\/[^{}]+$/)
    }
  })

  test('has a player for each big platform, and app links under the usual keys', () => {
    const withPlayer = Object.values(platforms).flatMap(({ name, player }) => (player ? name : []))
    const names =
      'YouTube,Vimeo,Dailymotion,TikTok,Twitch,TED,Spotify,Apple Music,SoundCloud,X,Instagram,Facebook,Threads,Bluesky,Reddit,Pinterest,LinkedIn,Snapchat,Tumblr,Flickr,GIPHY,Imgur,Kickstarter'
    expect(withPlayer).toEqual(expect.arrayContaining(names.split(',')))
    const keys = `youtube youtube-playlist x-status x-user instagram-post instagram-profile spotify-track spotify-album
      spotify-playlist spotify-artist spotify-episode spotify-show tiktok-video twitch-channel reddit-post reddit-subreddit
      linkedin-profile linkedin-company pinterest-pin telegram whatsapp github-repo maps-place apple-music-song
      apple-music-album apple-music-playlist apple-music-artist vimeo-video threads-post discord-invite`
    expect(keys.split(/\s+/).filter((key) => !platforms[key]?.deepLink)).toEqual([])
  })

  test.each([
    ['youtu.be/aqz-KE-bpKQ?si=x&t=1m30s', 'https://www.youtube.com/embed/aqz-KE-bpKQ?start=90'],
    ['vimeo.com/1084537/0a1b2c3d4e#t=65', 'https://player.vimeo.com/video/1084537?h=0a1b2c3d4e#t=65s'],
    ['open.spotify.com/intl-pt/album/4uLU6h?si=1', 'https://open.spotify.com/embed/album/4uLU6h'],
    ['music.apple.com/gb/album/a/1?i=2', 'https://embed.music.apple.com/gb/song/2'],
    ['music.apple.com/album/1', 'https://embed.music.apple.com/us/album/1'],
    ['m.soundcloud.com/a/b?utm_source=x', 'https://w.soundcloud.com/player/?url=https%3A%2F%2Fsoundcloud.com%2Fa%2Fb'],
    ['keeper.tumblr.com/post/12/tides', 'https://embed.tumblr.com/embed/post/keeper/12'],
    ['youtube.com/watch?time_continue=27&amp;v=aqz-KE-bpKQ', 'https://www.youtube.com/embed/aqz-KE-bpKQ?start=27'],
    ['bsky.app/profile/did:plc:z72i/post/3l6o', 'https://embed.bsky.app/embed/did:plc:z72i/app.bsky.feed.post/3l6o'],
  ])('%s plays at %s', async (link, src) => expect((await fromUrl(link)).embed.src).toBe(src))

  test.each([
    ['youtu.be/aqz-KE-bpKQ', 'vnd.youtube://www.youtube.com/watch?v=aqz-KE-bpKQ', VIDEO],
    ['twitch.tv/videos/7', 'twitch://video/v7', 'https://www.twitch.tv/videos/7'],
    [
      'podcasts.apple.com/es/podcast/a/id1?i=2',
      'podcasts://podcasts.apple.com/podcast/id1?i=2',
      'https://podcasts.apple.com/podcast/id1?i=2',
    ],
    [
      'keeper.tumblr.com/post/12/tides',
      'tumblr://x-callback-url/blog?blogName=keeper&postID=12',
      'https://www.tumblr.com/keeper/12',
    ],
    ['t.me/tides/42', 'tg://resolve?domain=tides&post=42', 'https://t.me/tides/42'],
  ])('%s opens as %s', async (link, appUrl, webUrl) =>
    expect((await fromUrl(link)).platform).toMatchObject({ appUrl, webUrl }),
  )

  test('needs the DID for a Bluesky post’s player, and reads it from the page if the link has a handle', async () => {
    const url = 'https://bsky.app/profile/keeper.example/post/3l6o'
    const page = '<link rel="alternate" href="at://did:plc:z72i/app.bsky.feed.post/3l6o">'
    expect((await previewOf(page, { url })).embed.src).toBe(
      'https://embed.bsky.app/embed/did:plc:z72i/app.bsky.feed.post/3l6o',
    )
    expect((await fromUrl(url)).embed).toBeUndefined()
  })

  test.each([
    ['a login page that refuses', status(302, { location: '/accounts/login/' })],
    ['a dropped connection', () => Promise.reject(new Error('cut'))],
  ])('recognises a share link from an earlier redirect if it ends in %s', async (_, post) => {
    const result = await previewWith('www.instagram.com/share/p/BAabc', {
      'https://www.instagram.com/share/p/BAabc': status(302, { location: '/p/A1/' }),
      'https://www.instagram.com/p/A1/': post,
      'https://www.instagram.com/accounts/login/': status(429),
    })
    expect(result).toMatchObject({ platform: { key: 'instagram-post', id: 'A1' }, embed: { width: 400 } })
    expect(result.asked.at(-1)).toMatch(/^https:\/\/graph.facebook.com\/v25.0\/instagram_oembed\?/)
  })

  test('tells Twitch the host that shows the player, and warns if it is not known', async () => {
    expect((await fromUrl('twitch.tv/keeper', { embedHost: 'app.example' })).embed.src).toContain(
      '&parent=app.example&',
    )
    expect((await fromUrl('twitch.tv/keeper')).warnings).toEqual([
      { code: 'embed_host', message: expect.stringContaining('embedHost') },
    ])
  })

  test('builds thumbnails from the id, and scales a player to maxWidth', async () => {
    expect(await fromUrl(VIDEO, { maxWidth: 320 })).toMatchObject({
      title: 'YouTube video',
      image: { url: 'https://i.ytimg.com/vi/aqz-KE-bpKQ/hqdefault.jpg', width: 480, height: 360 },
      embed: { width: 320, height: 180 },
    })
    expect((await fromUrl('github.com/nodejs/node')).image.url).toBe('https://github.com/nodejs.png?size=400')
  })

  test('names a place on Google Maps, and adds a map image if googleMapsKey is set', async () => {
    const url = 'https://www.google.de/maps/place/K%C3%B6lner+Dom/@50.94,6.95,17z/data=!3d50.9413!4d6.9583'
    const page = meta('og:title', 'Google Maps') + meta('og:image', 'https://maps.example/logo.png')
    expect(await previewOf(page, { url })).toMatchObject({
      title: 'Kölner Dom',
      image: { url: 'https://maps.example/logo.png' },
    })
    expect((await previewOf(page, { url, googleMapsKey: 'K-1' })).image.url).toBe(
      'https://maps.googleapis.com/maps/api/staticmap?size=640x360&scale=2&markers=50.9413,6.9583&zoom=17&key=K-1',
    )
    expect((await fromUrl("https://www.google.com/maps/place/Ben+&+Jerry's")).platform.webUrl).toMatch(
      /query=Ben\+%26\+Jerry%27s$/,
    )
  })

  test.each([
    [
      'https://www.tiktok.com/@ada/video/1',
      `<title>Neap tides | TikTok</title>${meta('og:title', 'Ada on TikTok')}`,
      { title: 'Neap tides', authors: ['Ada'] },
    ],
    ['https://x.com/ada/status/1', meta('og:title', 'Ada (@ada) on X'), { title: 'Ada (@ada)', authors: ['Ada'] }],
    ['https://x.com/ada/status/1', '<div id="root"></div>', { title: 'Post by @ada' }],
    [
      'https://www.instagram.com/p/A1/',
      meta('og:title', 'Ada on Instagram: &quot;Low water&quot;'),
      { title: 'Low water', authors: ['Ada'] },
    ],
    [
      'https://open.spotify.com/track/1',
      meta('music:musician_description', 'Ebb and the Floods'),
      { authors: ['Ebb and the Floods'] },
    ],
    [
      'https://podcasts.apple.com/es/podcast/a/id1?i=2',
      meta('og:title', 'Mareas: La luna en Apple Podcasts') +
        jsonLd({ '@type': 'AudioObject', name: 'La luna', creator: 'Ada Faro' }),
      { title: 'La luna', authors: ['Ada Faro'], kind: 'audio' },
    ],
    [
      'https://www.amazon.com/dp/B01N5IB20Q',
      '<title>Amazon.com: Brass Tide Clock : Home &amp; Kitchen</title>',
      { title: 'Brass Tide Clock' },
    ],
    [
      'https://www.amazon.de/dp/1849757097',
      '<title>Tides: a guide: Amazon.de: Keeper, Ada: 9781849757096: Books</title>',
      { title: 'Tides: a guide', authors: ['Ada Keeper'] },
    ],
    [
      'https://github.com/ada/tides',
      meta('og:title', 'GitHub - ada/tides: Tables: for all'),
      { title: 'ada/tides', description: 'Tables: for all' },
    ],
  ])('corrects the page’s tags for %s', async (url, page, expected) =>
    expect(await previewOf(page, { url })).toMatchObject(expected),
  )
})

describe('a page that is not served', () => {
  test.each([403, 429, 500])('with status %i still gives a player', async (code) => {
    const result = await previewWith(VIDEO, { 'https://www.youtube.com/watch': status(code) })
    expect(result).toMatchObject({ kind: 'video', embed: { src: 'https://www.youtube.com/embed/aqz-KE-bpKQ' } })
    expect(result.warnings.map((each) => each.code)).toEqual(['oembed', 'page'])
  })

  test('is an error if it is gone, blocked, or in no table', async () => {
    await expect(previewWith(VIDEO, {})).rejects.toMatchObject({ status: 404 })
    const toBlockedHost = { 'https://www.youtube.com/watch': status(302, { location: 'https://banned.example/' }) }
    await expect(previewWith(VIDEO, toBlockedHost, { blockUrls: ['banned.example'] })).rejects.toMatchObject({
      code: 'blocked_by_policy',
    })
    await expect(previewWith('https://a.example/', { 'https://a.example/': status(403) })).rejects.toMatchObject({
      status: 403,
    })
  })

  test('because of a login wall reports the wall, and still has the embed', async () => {
    const result = await previewWith('https://www.instagram.com/p/A1/', {
      'https://www.instagram.com/p/A1/': status(302, { location: '/accounts/login/?next=%2Fp%2FA1%2F' }),
      'https://www.instagram.com/accounts/login/':
        '<title>Login • Instagram</title><form><input type="password"></form>',
    })
    expect(result).toMatchObject({
      wall: 'login',
      title: 'Post on Instagram',
      platform: { id: 'A1' },
      embed: { width: 400 },
    })
  })

  test.each([
    ['served', '<title>TikTok</title>'],
    ['refused', status(403)],
  ])('is recognised behind a short link if the target is %s', async (_, page) => {
    const result = await previewWith('https://vm.tiktok.com/ZM1/', {
      'https://vm.tiktok.com/ZM1/': status(301, { location: 'https://www.tiktok.com/@ada/video/12?_r=1' }),
      'https://www.tiktok.com/@ada/video/12': page,
      'https://www.tiktok.com/oembed': json({ type: 'link', title: 'Neap tides' }),
    })
    expect(result).toMatchObject({
      url: 'https://www.tiktok.com/@ada/video/12?_r=1',
      title: 'Neap tides',
      platform: { id: '12' },
      embed: { height: 576 },
    })
  })
})

describe('a user’s table', () => {
  const EPISODE = 'https://m.tidecast.example/listen/neap/7?ref=x'
  const entry = JSON.parse(readFileSync(FILE, 'utf8')).platforms.tidecast

  test('in Open Deep Redirect’s format extends the built-in table, and keeps its players', async () => {
    expect((await fromUrl(EPISODE, { platforms: FILE })).platform).toEqual({
      key: 'tidecast',
      id: 'neap/7',
      appUrl: 'tidecast://play/neap/7',
      webUrl: 'https://tidecast.example/listen/neap/7',
    })
    expect(await fromUrl(`${VIDEO}&t=5`, { platforms: FILE })).toMatchObject({
      platform: { appUrl: 'vnd.youtube:aqz-KE-bpKQ' },
      embed: { src: 'https://www.youtube.com/embed/aqz-KE-bpKQ?start=5' },
    })
  })

  test('can replace the built-in table, or remove an entry or a field', async () => {
    const at = (url, options) => previewOf('<title>Tides</title>', { url, ...options })
    expect((await at('https://vimeo.com/1', { platforms: FILE })).platform.key).toBe('vimeo-video')
    expect((await at('https://vimeo.com/1', { platforms: FILE, builtInPlatforms: false })).platform).toBeUndefined()
    expect((await at(VIDEO, { platforms: { platforms: { youtube: null } } })).platform).toBeUndefined()
    const withoutPlayer = await at(VIDEO, { platforms: { platforms: { youtube: { player: null } } } })
    expect(withoutPlayer.platform.key).toBe('youtube')
    expect(withoutPlayer.embed).toBeUndefined()
  })

  test.each([
    [{ name: undefined }, '"name" is missing'],
    [{ webLink: undefined }, '"webLink" is missing'],
    [{ domains: 'tidecast.example' }, '"domains" must be a list'],
    [{ domains: ['https://tidecast.example'] }, '"domains.0" must be a host name'],
    [{ extractors: ['(a)', '(b'] }, '"extractors.1" must be a regular expression'],
    [{ extractors: ['\\d+'] }, '"extractors.0" must have a group'],
    [{ idValidator: '[' }, '"idValidator" must be a regular expression'],
    [{ deepLink: 'JavaScript:alert({id})' }, '"deepLink" must be a URL'],
    [{ webLink: 'https://{id}/' }, '"webLink" must be an http(s) URL with a fixed site'],
    [{ webLink: 'https://a.example/' }, '"webLink" must contain {id}'],
    [{ color: 'red;x:y' }, '"color" must be a CSS colour'],
    [{ player: { src: 'http://a.example/{id}' } }, '"player.src" must be https'],
    [{ player: { src: 'https://a.example/{show}' } }, '"player.src" uses {show}'],
  ])('with %j is rejected, and the error names the entry and the field', async (change, problem) => {
    await expect(
      previewOf('', { platforms: { platforms: { tidecast: { ...entry, ...change } } } }),
    ).rejects.toMatchObject({
      code: 'invalid_option',
      message: expect.stringContaining(`the platform "tidecast" is not valid: ${problem}`),
    })
  })

  test('in a legacy encoding is read, with a warning that the encoding is a guess', async () => {
    const savedWith = (name) => {
      const path = join(scratchFolder(), 'platforms.json')
      writeFileSync(path, JSON.stringify({ platforms: { tidecast: { ...entry, icon: '~', name } } }), 'latin1')
      return fromUrl(EPISODE, { platforms: path })
    }
    expect(await savedWith('Marée Café')).toMatchObject({ siteName: 'Marée Café', warnings: [{ code: 'encoding' }] })
    const shiftJis = '\x82\xb5\x82\xa8\x82\xcc\x82\xdd\x82\xbf\x82\xd0\x82\xab'
    expect(await savedWith(shiftJis)).toMatchObject({ siteName: 'しおのみちひき', warnings: [{ code: 'encoding' }] })
  })

  test('is read by the command in UTF-16 with CRLF, and an invalid file is named in the error', async () => {
    const path = join(scratchFolder(), 'my platforms.json')
    const run = () => descry([EPISODE, '--platforms', path, '--embed-from', 'url'])
    expect((await run()).stderr).toContain('no such file')
    writeFileSync(path, `\ufeff${readFileSync(FILE, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le')
    expect(JSON.parse((await run()).stdout)).toMatchObject({ siteName: 'Marée Café', platform: { id: 'neap/7' } })
    writeFileSync(path, '{\n"platforms": {},\n}')
    expect((await run()).stderr).toMatch(/my platforms\.json: it is not valid JSON on line 3/)
    writeFileSync(path, '{"caf\xe9', 'latin1')
    expect((await run()).stderr).toContain('save it as UTF-8')
  })
})

test('the table and the registry load under require, with no warning', () => {
  const script = `require('./dist/index.js').preview('${VIDEO}', { fetch: () => new Response('', { status: 403 }) })
    .then(({ platform, warnings }) => console.log(platform.key, warnings[0].code))`
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=commonjs', '-e', script], { encoding: 'utf8' })
  expect(stdout).toBe('youtube oembed\n')
  expect(stderr).toBe('')
})
