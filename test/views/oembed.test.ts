import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { parseOEmbedXml } from '../../src/readers/oembed/xml.ts'
import { toOEmbed } from '../../src/views/oembed.ts'
import { meta, previewOf } from '../support/pages.ts'

const IMAGE = { url: 'https://cdn.example/a.jpg', width: 1200, height: 600 }
const plain = await previewOf(`<title>Tides</title>${meta('og:site_name', 'Lantern')}`)
const video = await previewOf('<title>Waves</title>', { url: 'https://youtu.be/aqz-KE-bpKQ' })
const thumbnailKeys = (oembed) => Object.keys(oembed).filter((key) => key.startsWith('thumbnail'))

describe('toOEmbed', () => {
  test('gives a link, with the site as provider and author', () => {
    expect(toOEmbed(plain)).toStrictEqual({
      type: 'link',
      version: '1.0',
      title: 'Tides',
      author_name: 'Lantern',
      author_url: 'https://www.lantern.example/',
      provider_name: 'Lantern',
      provider_url: 'https://www.lantern.example/',
    })
    const signed = toOEmbed({ ...plain, authors: ['Ada', 'Ben'] })
    expect(signed.author_name).toBe('Ada, Ben')
    expect(signed.author_url).toBeUndefined()
  })

  test('has all three thumbnail keys, scaled, or none', () => {
    expect(toOEmbed({ ...plain, image: IMAGE }, { maxHeight: 100 })).toMatchObject({
      thumbnail_url: IMAGE.url,
      thumbnail_width: 200,
      thumbnail_height: 100,
    })
    for (const image of [
      { url: IMAGE.url, width: 10 },
      { ...IMAGE, url: 'file:///a.jpg' },
    ])
      expect(thumbnailKeys(toOEmbed({ ...plain, image }))).toEqual([])
  })

  test('gives a photo of known size, never enlarged', () => {
    const photo = { ...plain, kind: 'image', image: IMAGE }
    expect(toOEmbed(photo, { maxWidth: 300, maxHeight: 300 })).toMatchObject({
      type: 'photo',
      url: IMAGE.url,
      width: 300,
      height: 150,
    })
    expect(toOEmbed(photo, { maxWidth: 5000 })).toMatchObject({ width: 1200, height: 600 })
    expect(toOEmbed({ ...photo, image: { url: IMAGE.url } }).type).toBe('link')
  })

  test('scales a player and its markup alike', () => {
    const oembed = toOEmbed(video, { maxWidth: 320 })
    expect(oembed).toMatchObject({ type: 'video', width: 320, height: 180, thumbnail_width: 320 })
    expect(oembed.html.match(/ (?:width|height)="[^"]*"/g)).toEqual([' width="320"', ' height="180"'])
  })

  test('keeps the height of a player that fills its width', async () => {
    const song = await previewOf('', { url: 'https://open.spotify.com/track/1' })
    expect(toOEmbed(song, { maxWidth: 300 })).toMatchObject({ type: 'rich', width: 300, height: 152 })
  })

  test('plays a file, and appends the script of a provider', () => {
    expect(toOEmbed({ ...plain, kind: 'audio', audio: { url: 'https://a.example/"a.mp3' } })).toMatchObject({
      type: 'rich',
      html: '<audio src="https://a.example/&quot;a.mp3" controls width="640" height="54"></audio>',
    })
    const embed = { html: '<blockquote>Hi</blockquote>', width: 550, script: 'https://a.example/w.js' }
    expect(toOEmbed({ ...plain, embed }, { maxWidth: 400 }).html).toBe(
      '<div style="max-width:400px"><blockquote>Hi</blockquote></div><script async src="https://a.example/w.js"></script>',
    )
  })

  test('adds the rules named text and htmlText, and no other', () => {
    const oembed = toOEmbed({ ...plain, data: { text: 'Hi', htmlText: '<b>Hi</b>', type: 'x', price: 1 } })
    expect(oembed).toEqual({ ...toOEmbed(plain), text: 'Hi', htmlText: '<b>Hi</b>' })
    expect(toOEmbed({ ...plain, data: { text: null } })).not.toHaveProperty('text')
  })

  test('writes XML in which text stays text', () => {
    const xml = toOEmbed({ ...video, title: '</title>]]> & \0\ud800🌊' }, { format: 'xml' })
    expect(xml).toMatch(/^<\?xml version="1.0" encoding="utf-8" standalone="yes"\?>\n<oembed><type>video</)
    expect(parseOEmbedXml(xml)).toMatchObject({ title: '</title>]]> & 🌊', html: toOEmbed(video).html, width: '640' })
  })

  test.each([
    [plain, { maxWidth: 0 }, /"maxWidth" must be/],
    [plain, { maxwidth: 5 }, /no option "maxwidth"/],
    [plain, { format: 'yaml' }, /"format" must be/],
    [Promise.resolve(plain), {}, /takes a preview/],
  ])('names the fault in bad input %#', (given, options, message) =>
    expect(() => toOEmbed(given, options)).toThrow(message),
  )
})

test('OEmbed narrows on its type', () => {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'test/fixtures/embeds']
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: 'utf8' })
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
})
