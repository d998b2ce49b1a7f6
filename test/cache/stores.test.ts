import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Keyv from 'keyv'
import Sqlite from 'libsql'
import { expect, onTestFinished, test, vi } from 'vitest'
import { previewer } from '../support/cache.ts'
import { scratchFolder } from '../support/command.ts'
import { programPath, startMemcached, startRedis } from '../support/programs.ts'
import { mockFetch } from '../support/server.ts'
import { changingSite, passTime } from '../support/service.ts'

test('memory is bounded, and keeps what is used', async () => {
  const site = await changingSite()
  const { title } = previewer({ maxMemoryBytes: 10_000 })
  for (let index = 0; index < 30; index++) for (const path of ['used', index]) await title(`${site.url}/${path}`)
  expect([await title(`${site.url}/used`), await title(`${site.url}/0`)]).toEqual(['Visit 1', 'Visit 32'])
})

const started = (start) => async () => {
  const server = await start()
  onTestFinished(server.close)
  return server
}
const STORES = [
  ['Keyv', async () => ({ url: new Keyv() })],
  ['SQLite', async () => ({ url: `sqlite:${join(scratchFolder(), 'my data', 'cache.sqlite')}` })],
  ...(programPath('redis-server') ? [['Redis', started(startRedis)]] : []),
  ...(programPath('memcached') ? [['memcached', started(startMemcached)]] : []),
]

test.each(STORES)('two previewers share %s, and each sees what the other forces', async (_, start) => {
  const [{ url: cache }, site] = [await start(), await changingSite()]
  site.reply = (response, visit) =>
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(`<title>潮 🌊 ${visit}</title>`)
  const [a, b] = [previewer({ cache, ttl: 'max' }), previewer({ cache, ttl: 'max' })]
  expect([await a.title(site.url), await b.title(site.url)]).toEqual(['潮 🌊 1', '潮 🌊 1'])
  await sleep(2)
  await a.title(site.url, { force: true })
  passTime(1000)
  expect(await b.title(site.url)).toBe('潮 🌊 2')
})

test.each(STORES)('what one previewer forgets in %s, in every variant, the other has no more', async (_, start) => {
  const [{ url: cache }, site] = [await start(), await changingSite()]
  const [a, b] = [previewer({ cache }), previewer({ cache })]
  const visits = async () => {
    await b.title(`${site.url}/a`, { language: 'de' })
    await b.title(`${site.url}/a#neap`)
    await b.title(`${site.url}/other`)
    return site.requests.length
  }
  expect([await visits(), await visits()]).toEqual([3, 3])
  await sleep(2)
  await a.forget(`${site.url}/a?utm_source=mail`)
  expect(await visits()).toBe(5)
})

test.each(STORES.slice(2))(
  'previews continue while %s is down, and it is used again once it is back',
  async (_, start) => {
    const [server, site] = [await start(), await changingSite()]
    const { title } = previewer({ cache: server.url })
    await title(site.url)
    await server.stop()
    passTime(2000)
    expect([await title(site.url), await title(`${site.url}/a`)]).toEqual(['Visit 1', 'Visit 2'])
    expect(await previewer({ cache: server.url }).title(site.url)).toBe('Visit 3')
    await server.start()
    const isShared = async () => {
      const link = `${site.url}/${site.requests.length}`
      return (await title(link)) === (await previewer({ cache: server.url }).title(link))
    }
    await expect.poll(isShared, { timeout: 15_000, interval: 300 }).toBe(true)
  },
)

test.each([
  ['throws', () => Promise.reject(new Error('Down'))],
  ['hangs', () => new Promise(() => {})],
])('a store that %s is skipped', async (_, fail) => {
  const site = await changingSite()
  const { title } = previewer({ cache: { get: fail, set: fail } })
  expect([await title(site.url), await title(site.url)]).toEqual(['Visit 1', 'Visit 1'])
})

test.each([
  ['of another format', (value) => value.replace(/"format":\d+/, '"format":0')],
  ['that is cut short', (value) => value.slice(0, -5)],
  ['that is not ours', () => ({ a: 1 })],
])('an entry %s is a miss', async (_, spoil) => {
  const [site, cache] = [await changingSite(), new Map()]
  await previewer({ cache }).title(`${site.url}/?token=abc`, { headers: { authorization: 'hunter2' } })
  const [[key, value]] = cache
  expect(key + value).not.toContain('hunter2')
  cache.set(key, spoil(value))
  expect(await previewer({ cache }).title(`${site.url}/?token=abc`, { headers: { authorization: 'hunter2' } })).toBe(
    'Visit 2',
  )
})

test('a fetch that closing cuts off is not kept as a failure of its site', async () => {
  const [site, cache] = [await changingSite(), new Map()]
  const { title, close } = previewer({ cache })
  site.hold()
  const outcome = title(site.url).catch((error) => error)
  await expect.poll(() => site.requests.length).toBe(1)
  await close()
  expect(await outcome).toBeInstanceOf(Error)
  expect(cache.size).toBe(0)
})

test('the SQLite file stays bounded, and loses the oldest first', async () => {
  const path = join(scratchFolder(), 'cache.sqlite')
  const fetch = vi.fn(mockFetch((url) => `<title>${'Tide '.repeat(1500 * (url.length % 3) + 300)}</title>`).fetch)
  const options = { cache: `sqlite:${path}`, maxDiskBytes: 2 ** 20, include: ['body'], fetch }
  const writer = previewer(options)
  for (let index = 0; index < 600; index++) await writer.preview(`a.example/${index}`)
  const database = new Sqlite(path)
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)')
  database.close()
  expect(statSync(path).size).toSatisfy((size) => size > 0.7 * 2 ** 20 && size < 1.1 * 2 ** 20)
  const reader = previewer(options)
  await reader.preview('a.example/599')
  expect(fetch).toHaveBeenCalledTimes(600)
  await reader.preview('a.example/0')
  expect(fetch).toHaveBeenCalledTimes(601)
})

test('a file from a newer version, or one that is no database, is refused and left as it is', async () => {
  const [folder, site] = [scratchFolder(), await changingSite()]
  const path = join(folder, 'cache.sqlite')
  await previewer({ cache: `sqlite:${path}` }).preview(site.url)
  const database = new Sqlite(path)
  onTestFinished(() => void database.close())
  database.exec('UPDATE schema_versions SET version = 99')
  await expect(previewer({ cache: `sqlite:${path}` }).preview(site.url)).rejects.toThrow(
    /written by a newer Descry.*99.*Upgrade/,
  )
  expect(database.prepare('SELECT DISTINCT version FROM schema_versions').all()).toEqual([{ version: 99 }])
  writeFileSync(join(folder, 'notes'), 'Not a database. '.repeat(100))
  await expect(previewer({ cache: `sqlite:${folder}/notes` }).preview(site.url)).rejects.toThrow(
    /notes as a database: it is damaged, or another kind of file/,
  )
})
