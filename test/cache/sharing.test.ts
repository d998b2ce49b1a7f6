import { expect, test } from 'vitest'
import { previewer } from '../support/cache.ts'
import { changingSite } from '../support/service.ts'

test('a hundred concurrent calls for one link share one fetch', async () => {
  const site = await changingSite()
  const { title } = previewer()
  const titles = await Promise.all(Array.from({ length: 100 }, (_, index) => title(`${site.url}/?utm_id=${index}`)))
  expect(new Set(titles)).toEqual(new Set(['Visit 1']))
  expect(site.requests).toHaveLength(1)
})

test('a shared fetch is aborted only when its last caller aborts', async () => {
  const site = await changingSite()
  const { title } = previewer()
  const release = site.hold()
  const [first, only] = [new AbortController(), new AbortController()]
  const leaving = title(site.url, { signal: first.signal })
  const staying = title(site.url)
  await expect(title(site.url, { timeout: 50 })).rejects.toMatchObject({ code: 'timeout' })
  first.abort(new Error('Left'))
  await expect(leaving).rejects.toThrow('Left')
  release()
  expect(await staying).toBe('Visit 1')

  let isClosed = false
  site.reply = (response) => {
    response.on('close', () => (isClosed = true))
    only.abort(new Error('Alone'))
  }
  await expect(title(`${site.url}/b`, { signal: only.signal })).rejects.toThrow('Alone')
  await expect.poll(() => isClosed).toBe(true)
  site.reply = undefined
  expect(await title(`${site.url}/b`)).toBe('Visit 3')
})

test('fetches are limited for each site, and a slow site holds up no other', async () => {
  const [slow, quick] = [await changingSite(), await changingSite()]
  const { title } = previewer({ maxPerSite: 3 })
  const release = slow.hold()
  const all = Promise.all(Array.from({ length: 10 }, (_, index) => title(`${slow.url}/${index}`)))
  expect(await title(quick.url)).toBe('Visit 1')
  await expect(title(`${slow.url}/late`, { timeout: 300 })).rejects.toThrow(/took up all 300 ms.*maxPerSite/)
  await expect.poll(() => slow.requests.length).toBe(3)
  release()
  expect(new Set(await all).size).toBe(10)
})
