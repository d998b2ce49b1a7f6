import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { previewer } from '../support/cache.ts'
import { scratchFolder } from '../support/command.ts'
import { LOCAL, mockFetch } from '../support/server.ts'
import { changingSite } from '../support/service.ts'

test('a previewer fetches a link once and gives each caller a copy; preview() keeps nothing', async () => {
  const site = await changingSite()
  const { preview: cached, previewText } = previewer()
  const first = await cached(site.url)
  first.authors.push('Someone')
  expect(await cached(` <${site.url}/> `)).toMatchObject({ title: 'Visit 1', authors: [] })
  expect((await previewText(`See ${site.url}`))[0].preview.title).toBe('Visit 1')
  expect((await preview(site.url, LOCAL)).title).toBe('Visit 2')
  expect((await preview(site.url, LOCAL)).title).toBe('Visit 3')
})

test('tracking parameters are not part of the key, and do not pass from one caller to the next', async () => {
  const site = await changingSite()
  const { preview } = previewer()
  await preview(`${site.url}/?a=%7e+b&utm_source=mail&mc_eid=secret`)
  const link = `${site.url}/?fbclid=1&a=%7e+b`
  expect(await preview(link)).toMatchObject({ title: 'Visit 1', requestedUrl: link, url: `${site.url}/?a=%7e+b` })
  expect((await preview(`${site.url}/?a=c`)).title).toBe('Visit 2')
  expect((await preview(`${site.url}/?a=c&si=1`)).title).toBe('Visit 3')
  expect((await preview(`${site.url}/web/2020/http://a.example/?utm_id=1`)).url).toMatch(/utm_id=1$/)
})

test.each([
  { headers: { cookie: 'a=1' } },
  { userAgent: 'Other' },
  { fields: ['title'] },
  { include: ['raw'] },
  { data: { name: { selector: 'title' } } },
  { maxDescriptionLength: 5 },
  { maxBytes: 5000 },
  { allowPrivate: ['127.0.0.1'] },
  { blockTitles: ['casino'] },
  { plugins: [{ name: 'p', data: { a: () => 1 } }] },
  { charset: (bytes) => new TextDecoder().decode(bytes) },
])('%o has an entry of its own', async (options) => {
  const site = await changingSite()
  const { title } = previewer()
  const titles = [
    await title(site.url),
    await title(site.url, options),
    await title(site.url, options),
    await title(site.url),
  ]
  expect(titles).toEqual(['Visit 1', 'Visit 2', 'Visit 2', 'Visit 1'])
})

test('options that do not change the result share an entry', async () => {
  const site = await changingSite()
  const { title } = previewer()
  await title(site.url, { headers: { A: '1', b: '2' } })
  expect(await title(site.url, { headers: { B: '2', a: '1' }, timeout: 900, retries: 2, ttl: '2d' })).toBe('Visit 1')
})

test('a password in the link, and each custom fetch, have entries of their own', async () => {
  const site = await changingSite()
  const { title } = previewer()
  expect([await title(site.url.replace('//', '//u:p@')), await title(site.url)]).toEqual(['Visit 1', 'Visit 2'])
  for (const name of ['Ebb', 'Flood'])
    expect(await title('a.example', { fetch: mockFetch(() => `<title>${name}</title>`).fetch })).toBe(name)
})

test('a local file is read each time', async () => {
  const path = join(scratchFolder(), 'a.html')
  const { title } = previewer({ allowFiles: true })
  for (const name of ['Ebb', 'Flood']) {
    writeFileSync(path, `<title>${name}</title>`)
    expect(await title(path)).toBe(name)
  }
})
