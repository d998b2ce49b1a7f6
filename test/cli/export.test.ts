import { copyFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'cheerio'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { descry, scratchFolder } from '../support/command.ts'
import { descryInProcess } from '../support/command-in-process.ts'
import { exported, OEMBED, PATH, TIDECAST } from '../support/site.ts'

describe('descry export', () => {
  test('writes the site, with security and no-cache headers', async () => {
    const { folder, read } = await exported()
    expect(readdirSync(folder).sort()).toEqual([
      '404.html',
      '_redirects',
      'index.html',
      'netlify',
      'netlify.toml',
      'platforms.json',
    ])
    expect(JSON.parse(load(read('index.html'))('#table').text())).toEqual(JSON.parse(read('platforms.json')))
    expect(read('netlify.toml')).toMatch(/Content-Security-Policy = "default-src 'none'.*Cache-Control = "no-cache"/s)
  })

  test('replaces an edited file only with --force, and can keep the edits', async () => {
    const { folder, read, write } = await exported()
    expect((await descry(['export', folder])).status).toBe(0)
    const edited = JSON.stringify({ platforms: { tidecast: TIDECAST } })
    write('platforms.json', edited)
    const refused = await descry(['export', folder])
    expect(refused.status).toBe(2)
    expect(read('platforms.json')).toBe(edited)
    expect(refused.stderr).toMatch(/already has a different platforms\.json.*--force/)
    await descry([
      'export',
      folder,
      '--force',
      '--no-built-in-platforms',
      '--platforms',
      join(folder, 'platforms.json'),
    ])
    expect(JSON.parse(load(read('index.html'))('#table').text()).platforms).toEqual({ tidecast: TIDECAST })
  })

  test.each([
    [[], /Name one folder/],
    [['site', '--endpoint', 'descry.example'], /--endpoint must be an http\(s\) URL/],
    [['site', '--platforms', 'none.json'], /none\.json/],
    [['taken'], /taken: it is not a folder/],
  ])('says what is wrong with %j, and writes nothing', async (args, message) => {
    const cwd = scratchFolder()
    writeFileSync(join(cwd, 'taken'), '')
    const { status, stderr } = await descryInProcess(['export', ...args], { cwd })
    expect(status).toBe(2)
    expect(readdirSync(cwd)).toEqual(['taken'])
    expect(stderr).toMatch(message)
  })
})

test('the edge function adds Open Graph tags for crawlers only, and only when it is switched on', async () => {
  const { folder, read } = await exported()
  copyFileSync(join(folder, 'netlify/edge-functions/open-graph.js'), join(folder, 'edge.mjs'))
  const { default: handle, config } = await import(join(folder, 'edge.mjs'))
  const env = new Map()
  let oembed = () => Response.json(OEMBED)
  vi.stubGlobal('Netlify', { env })
  vi.stubGlobal('fetch', async (url) =>
    url.pathname === '/platforms.json' ? new Response(read('platforms.json')) : oembed(),
  )
  onTestFinished(() => void vi.unstubAllGlobals())
  const tagsFor = async (agent, path = PATH) => {
    const request = new Request(`https://links.example/${path}`, { headers: { 'user-agent': agent } })
    const reply = await handle(request, { next: async () => new Response(read('index.html')) })
    const $ = reply && load(await reply.text())
    return $ && ['title', 'image'].map((name) => $(`head meta[property="og:${name}"]`).attr('content'))
  }

  expect(config.path).toBe('/r/*')
  expect(await tagsFor('Twitterbot/1.0')).toBeUndefined()
  env.set('ENABLE_OG_PREVIEW', 'true')
  for (const agent of ['Twitterbot/1.0', 'facebookexternalhit/1.1', 'WhatsApp/2.23', 'Slackbot-LinkExpanding 1.0'])
    expect(await tagsFor(agent)).toEqual([OEMBED.title, OEMBED.thumbnail_url])
  expect(await tagsFor('Mozilla/5.0 (Linux; Android 14; CUBOT KingKong) Chrome/140.0')).toBeUndefined()
  expect(await tagsFor('Twitterbot/1.0', 'r/youtube/short')).toBeUndefined()
  oembed = () => Promise.reject(new Error('down'))
  expect(await tagsFor('Twitterbot/1.0')).toEqual(['YouTube video', 'https://i.ytimg.com/vi/aqz-KE-bpKQ/hqdefault.jpg'])
})
