import { describe, expect, test } from 'vitest'
import { meta } from '../../support/pages.ts'
import { quickChromium } from '../../support/programs.ts'
import { IN_CHROMIUM, paths, sharedPreviewer, shell } from '../../support/render.ts'
import { serve } from '../../support/server.ts'

// These mostly wait, so they do it side by side.
describe.concurrent('waiting', IN_CHROMIUM, () => {
  const previewer = sharedPreviewer({ browserPath: quickChromium() })

  test('waits for tags that come late, and not for a request that never ends', async ({ onTestFinished }) => {
    const site = await serve(
      { '/': shell(`fetch('/poll'); setTimeout(tell, 2000, 'Late')`), '/poll': () => {} },
      onTestFinished,
    )
    expect(await previewer.preview(site.url)).toMatchObject({ title: 'Late', warnings: [] })
  })

  test('a request that never ends does not hold up a page that has only a title, or its rules', async ({
    onTestFinished,
  }) => {
    const site = await serve(
      {
        '/': shell(`fetch('/poll'); document.title = root.textContent = 'Ebb'`),
        '/poll': () => {},
      },
      onTestFinished,
    )
    const result = await previewer.preview(site.url, { data: { root: { selector: '#root' } } })
    expect(result).toMatchObject({ title: 'Ebb', data: { root: 'Ebb' }, warnings: [] })
  })

  test('a shell’s own tags do not end the wait', async ({ onTestFinished }) => {
    const site = await serve(
      {
        '/': shell(`fetch('/api').then(() => setTimeout(tell, 100, 'Neap tides'))`, meta('description', 'An app.')),
        '/api': (_request, response) => setTimeout(() => response.end(), 4500),
      },
      onTestFinished,
    )
    expect((await previewer.preview(site.url)).title).toBe('Neap tides')
  })

  test('rules see what is drawn after the tags', async ({ onTestFinished }) => {
    const site = await serve(
      {
        '/': shell(`tell('Lamp'); setTimeout(() => { root.innerHTML = '<b>£4.50</b>' }, 700)`),
      },
      onTestFinished,
    )
    const data = { price: { selector: 'b', type: 'number' } }
    expect((await previewer.preview(site.url, { data })).data).toEqual({ price: 4.5 })
  })
})

describe('limits', IN_CHROMIUM, () => {
  const previewer = sharedPreviewer({ browserPath: quickChromium() })

  test.each([
    [
      'never stops running',
      shell(`const call = new XMLHttpRequest(); call.open('GET', '/begun', false); call.send(); for (;;);`),
      /not rendered/,
    ],
    ['never gets its script', shell('', '<script src=/begun?never></script>'), /still loading/],
  ])('a page that %s gives what there is by the deadline', async (_, page, message) => {
    const site = await serve({
      '/': page,
      '/begun': ({ url }, response) => url.endsWith('never') || response.end(),
      '/next': shell(`tell('Next')`),
    })
    expect((await previewer.preview(`${site.url}/next`)).title).toBe('Next')
    // A busy machine may not have opened the page by an early deadline.
    let warnings = []
    for (const timeout of [1500, 6000, 24_000]) {
      site.requests.length = 0
      warnings = (await previewer.preview(site.url, { timeout, force: true })).warnings
      if (paths(site).length > 1 && message.test(warnings[0]?.message)) break
    }
    expect(paths(site)[1]).toMatch(/begun/)
    expect(warnings).toEqual([{ code: 'timeout', message: expect.stringMatching(message) }])
    expect((await previewer.preview(`${site.url}/next`, { force: true })).title).toBe('Next')
  })

  test('no more pages are open than maxBrowserPages', async () => {
    const held = []
    let most = 0
    const site = await serve({
      '/': shell(`fetch('/api').then(() => tell('Done'))`),
      '/api': (_request, response) => {
        most = Math.max(most, held.push(response))
        // Two wait for each other, and then leave time for a third that should not come.
        if (held.length === 2) setTimeout(() => held.splice(0).map((each) => each.end()), 400)
      },
    })
    const results = await Promise.all(
      [1, 2, 3, 4].map((n) => previewer.preview(`${site.url}/#${n}`, { maxBrowserPages: 2 })),
    )
    expect(results.map(({ title }) => title)).toEqual(Array(4).fill('Done'))
    expect(most).toBe(2)
  })
})
