// Builds the components of the React guide into a server-rendered app, and hydrates it in Chromium.
import { execFile, spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { hasChromium, openTab, picture } from '../support/browser.ts'
import { CARDS } from '../support/cards.ts'
import { scratchFolder } from '../support/command.ts'
import { blocksIn } from '../support/manual.ts'
import { serve } from '../support/server.ts'

const APP = `import { useState } from 'react'
  import type { Preview } from 'descry/card'
  import Layout from './layout'
  import { Message } from './message'
  const product = ${JSON.stringify(CARDS.product)} as Preview
  export function App() {
    const [title, setTitle] = useState('First')
    return <Layout>
      <Message text="See https://lantern.example/a" preview={{ ...product, title }} />
      <descry-card preview={JSON.stringify({ ...product, title: title + ' as JSON' })} />
      <button onClick={() => setTitle('Second')}>Next</button>
      <script src="/client.js" async />
    </Layout>
  }`

function createProject() {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'app'))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve('.'), join(folder, 'node_modules/descry'))
  for (const name of ['react', 'react-dom', '@types'])
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
  const files = blocksIn('tsx').map(({ code }) => [/^\/\/ (\S+)/.exec(code)[1], code])
  for (const [name, code] of [...files, ['app/app.tsx', APP]]) writeFileSync(join(folder, name), code)
  const bundle = (contents, options) =>
    buildSync({ stdin: { contents, loader: 'tsx', resolveDir: folder }, bundle: true, jsx: 'automatic', ...options })
  return { folder, bundle }
}

/** Renders the app on a server. In the browser, `before` runs at once, and hydration waits for `window.hydrate()`. */
async function openApp(before) {
  const { folder, bundle } = createProject()
  const outfile = join(folder, 'server.cjs')
  bundle(
    `import { renderToString } from 'react-dom/server'; import { App } from './app/app'
    export const html = '<!doctype html>' + renderToString(<App />)`,
    { platform: 'node', outfile },
  )
  const client = bundle(
    `import { hydrateRoot } from 'react-dom/client'
    ${before}
    window.hydrate = async () => { const { App } = await import('./app/app'); hydrateRoot(document, <App />) }`,
    { write: false, format: 'iife' },
  )
  const script = (body) => (_, response) => response.writeHead(200, { 'content-type': 'text/javascript' }).end(body)
  const site = await serve({
    '/': createRequire(import.meta.url)(outfile).html,
    '/client.js': script(client.outputFiles[0].text),
  })
  const { page, faults } = await openTab({ web: () => picture() })
  page.on('console', (message) => /hydrat/i.test(message.text()) && faults.push(message.text()))
  await page.goto(site.url)
  return { page, faults, site }
}

describe.skipIf(!hasChromium)('<descry-card> in a server-rendered React app', () => {
  test.each([
    ['defined before hydration', "import 'descry/element'"],
    ['defined with the app', ''],
  ])('shows its link, then its card, and follows updates, if it is %s', async (_, before) => {
    const { page, faults, site } = await openApp(before)
    await page.getByRole('link', { name: 'https://lantern.example/a' }).waitFor()
    if (before) await page.getByRole('link', { name: 'First as JSON' }).waitFor()
    await page.evaluate(() => void window.hydrate())
    await page.getByRole('link', { name: 'First', exact: true }).waitFor()
    expect(await page.getByText('Auf Lager').count()).toBe(2)
    await page.getByRole('button', { name: 'Next' }).click()
    await expect.poll(() => page.getByRole('link').allTextContents()).toEqual(['Second', 'Second as JSON'])
    expect(faults).toEqual([])
    expect(site.requests.filter(({ url }) => url.includes('/v1/'))).toEqual([])
  })
})

test("the guide's server component renders a card, or a link if the preview fails", async () => {
  const { folder, bundle } = createProject()
  const { port } = await serve({ '/post': '<title>Ebb</title>' })
  bundle(
    `import { renderToString } from 'react-dom/server'; import { LinkCard } from './app/link-card'
    for (const path of ['post', 'gone']) console.log(renderToString(await LinkCard({ url: 'https://example.com/' + path })))`,
    { platform: 'node', format: 'esm', packages: 'external', outfile: join(folder, 'server.mjs') },
  )
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import', pathToFileURL('test/support/stand-in-web.mjs').href, join(folder, 'server.mjs')],
    { env: { ...process.env, STAND_IN_PORT: String(port) } },
  )
  const [card, link] = stdout.split('\n')
  expect(card).toMatch(/class="descry-title"[^>]*>Ebb</)
  expect(link).toBe('<a href="https://example.com/gone">https://example.com/gone</a>')
})

test("the guide type-checks, and the element's JSX types reject a wrong attribute", () => {
  const { folder } = createProject()
  writeFileSync(join(folder, 'wrong.tsx'), '// @ts-expect-error\nexport const card = <descry-card layout="huge" />')
  const flags = '--noEmit --strict --jsx react-jsx --module preserve --types node'.split(' ')
  const args = [resolve('node_modules/typescript/bin/tsc'), ...flags, 'app/app.tsx', 'app/link-card.tsx', 'wrong.tsx']
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })
  expect(status, stdout).toBe(0)
})
