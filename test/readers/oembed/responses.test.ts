import { describe, expect, test } from 'vitest'
import { discovered, FRAME, known, LINK, PAGE, REPLY } from '../../support/oembed.ts'
import { meta, previewOf } from '../../support/pages.ts'
import { json, previewWith, served, status } from '../../support/providers.ts'

describe('an oEmbed response', () => {
  test('is normalised to the OEmbed type, and keeps unknown keys', async () => {
    const malformed = {
      version: 1,
      type: 'Video',
      title: 'Ebb &amp; flow &#39;24',
      author_name: null,
      width: '400',
      height: null,
      html: FRAME,
      cache_age: '60',
      thumbnail_url: '//cdn.example/t.jpg',
      thumbnail_width: '80px',
      duration: 9,
      stats: { plays: [1] },
    }
    expect((await known(`\ufeff${JSON.stringify(malformed)}`)).oembed).toEqual({
      ...malformed,
      version: '1.0',
      type: 'video',
      title: "Ebb & flow '24",
      author_name: undefined,
      width: 400,
      height: 300,
      cache_age: 60,
      thumbnail_url: 'https://cdn.example/t.jpg',
      thumbnail_width: 80,
    })
  })

  test('that is "100%" wide gets a numeric width, but its embed stays full-width', async () => {
    const html = '<iframe width="100%" height="166" src="https://play.example/7"></iframe>'
    const { oembed, embed } = await known(json({ type: 'rich', width: '100%', height: 166, html }), { maxWidth: 300 })
    expect(oembed).toMatchObject({ width: 300, height: 166 })
    expect(embed.width).toBeUndefined()
    expect(embed.height).toBe(166)
  })

  test('of a photo gives the image', async () => {
    expect(
      await known(json({ type: 'photo', url: 'https://cdn.example/a.jpg', width: '800', height: '600' })),
    ).toMatchObject({
      kind: 'image',
      image: { url: 'https://cdn.example/a.jpg', width: 800, height: 600 },
    })
  })

  test.each([
    { type: 'photo', url: 'javascript:1' },
    { type: 'video', width: 1 },
    { type: 'link', html: 'x', url: LINK, height: 1 },
  ])('%j becomes a response of type link', async (reply) => {
    expect((await known(json(reply))).oembed).toEqual({ type: 'link', version: '1.0' })
  })

  test.each([`<![CDATA[${FRAME}]]>`, FRAME.replaceAll('<', '&lt;'), FRAME])('in XML may hold %s', async (html) => {
    const xml = `<?xml version="1.0" encoding="ISO-8859-1"?>\n<oembed><type>video</type><title>Marée</title><html>${html}</html><width>400</width><height/></oembed>`
    expect((await known(served(Buffer.from(xml, 'latin1')))).oembed).toEqual({
      version: '1.0',
      type: 'video',
      title: 'Marée',
      html: FRAME,
      width: 400,
      height: 300,
    })
  })

  test('in XML has no custom or external entity expanded', async () => {
    const xml =
      '<!DOCTYPE oembed [<!ENTITY a "ha"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "https://dtd.example/">]><oembed><type>link</type><note>&b;&c;&#65;</note></oembed>'
    const { oembed, asked } = await known(xml)
    expect(oembed.note).toBe('&b;&c;A')
    expect(asked).toHaveLength(2)
  })

  test.each([
    ['an error page', '<html><title>Oops</title></html>', 'not oEmbed'],
    ['an error object', '{"error":"no"}', 'not oEmbed'],
    ['truncated JSON', '{"type":', 'neither a JSON object nor XML'],
    ['too large', `"${'a'.repeat(2 ** 20)}"`, 'larger than 1 MiB'],
    ['too deep', `<oembed>${'<a>'.repeat(100_000)}`, 'nested too deeply'],
  ])('that is %s is ignored with a warning', async (_, body, reason) => {
    expect(await known(body)).toMatchObject({
      title: 'Spring tides',
      warnings: [{ code: 'oembed', message: expect.stringContaining(reason) }],
    })
  })

  test('drops a key whose value is nested too deeply', async () => {
    expect((await known(`{"type":"link","deep":${'['.repeat(50_000)}${']'.repeat(50_000)}}`)).oembed).toEqual({
      type: 'link',
      version: '1.0',
    })
  })
})

describe('embed.html', () => {
  const POST =
    '<blockquote class="post" data-id="7"><p lang="en">Low water<br>at 6 &amp; 18</p>— Ada <a href="https://tidecast.example/v/7">today</a></blockquote><script async src="//cdn.example/w.js"></script>'

  test('of a known provider has its loader script moved to embed.script', async () => {
    expect((await known(json({ type: 'rich', html: POST, width: 550, height: null }))).embed).toEqual({
      html: '<blockquote class="post" data-id="7"><p lang="en">Low water<br>at 6 &amp; 18</p>— Ada <a href="https://tidecast.example/v/7" target="_blank" rel="noopener nofollow ugc">today</a></blockquote>',
      script: 'https://cdn.example/w.js',
      width: 550,
    })
  })

  test('of a known provider keeps no scripts, event handlers or script URLs', async () => {
    const html = `<div onclick="a()" style="position:fixed" id="config" data-hx-get="/x" data-u=" java\tscript:a()"><script>a()</script><svg onload="a()"><a>x</a></svg>
<img src="x" onerror="a()"><form action="/x"><input name="a"></form><a href="jav&#x61;script:a()">&lt;b&gt;</a><style>*{}</style><base href="/"><noscript><p title="</noscript><img onerror=a()>">`
    expect((await known(json({ type: 'rich', html }))).embed).toEqual({
      html: '<div>\n<img><a target="_blank" rel="noopener nofollow ugc">&lt;b&gt;</a></div>',
    })
  })

  test('of a discovered endpoint is one sandboxed frame', async () => {
    const html = `${POST}<iframe src='https://play.example/"7' srcdoc="<script>a()</script>" onload="a()" sandbox="allow-top-navigation" allow="camera"></iframe>`
    const { embed } = await discovered(json({ ...REPLY, html, title: '"><b' }))
    expect(embed.html).toMatch(
      /^<iframe src="https:\/\/play.example\/%227" width="400" height="300" title="&quot;&gt;&lt;b" sandbox="[^<>]*><\/iframe>$/,
    )
    expect(JSON.stringify(embed)).not.toMatch(/srcdoc|onload|top-navigation|camera|w\.js/)
  })

  test.each([
    POST,
    '<iframe src="http://play.example/"></iframe>',
    '<iframe src="javascript:a()"></iframe>',
    '<iframe src="/admin"></iframe>',
  ])('of a discovered endpoint is dropped for %s', async (html) => {
    const { embed, oembed } = await discovered(json({ ...REPLY, html }))
    expect(embed).toBeUndefined()
    expect(oembed.type).toBe('video')
  })

  test('takes no script from a registry endpoint that has no https', async () => {
    const link = 'https://www.scribd.com/doc/1'
    const { embed, oembed } = await previewWith(link, {
      [link]: PAGE,
      'https://www.scribd.com/services/oembed/': () => Promise.reject(new Error('refused')),
      'http://www.scribd.com/services/oembed/': json({ type: 'rich', html: POST }),
    })
    expect(embed).toBeUndefined()
    expect(oembed.type).toBe('rich')
  })

  test('comes from twitter:player or an HTML og:video, with autoplay off', async () => {
    const player =
      meta('twitter:player', '/play?autoplay=1') +
      meta('twitter:player:width', '480') +
      meta('twitter:player:height', '270')
    expect((await previewOf(player)).embed).toMatchObject({
      src: 'https://www.lantern.example/play?autoplay=0',
      width: 480,
      height: 270,
    })
    const videos =
      meta('og:video', '/a.mp4') +
      meta('og:video:type', 'video/mp4') +
      meta('og:video', '/b') +
      meta('og:video:type', 'text/html')
    expect((await previewOf(videos)).embed.src).toBe('https://www.lantern.example/b')
    for (const page of [
      meta('og:video', '/a.mp4'),
      meta('twitter:player', 'javascript:a()'),
      meta('twitter:player', 'http://a.example/'),
    ])
      expect((await previewOf(page)).embed).toBeUndefined()
  })

  test('supplies the description of a post whose page is refused', async () => {
    const link = 'https://x.com/ada/status/1'
    const result = await previewWith(link, {
      [link]: status(403),
      'https://publish.x.com/oembed': json({ type: 'rich', author_name: 'Ada', html: POST }),
    })
    expect(result).toMatchObject({
      title: 'Ada',
      description: 'Low water at 6 & 18',
      siteName: 'X',
      embed: { script: 'https://cdn.example/w.js' },
      warnings: [{ code: 'page' }],
    })
  })
})
