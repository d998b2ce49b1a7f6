import { execFile } from 'node:child_process'
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createPreviewer } from '../../../src/index.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import { programPath } from '../../support/programs.ts'
import { IN_CHROMIUM, RENDER, shell } from '../../support/render.ts'
import { serve } from '../../support/server.ts'

/** A Chromium that notes the process id and the flags of each start. */
function watchedChromium() {
  const browserPath = join(scratchFolder(), 'chromium')
  writeFileSync(browserPath, `#!/bin/sh\necho $$ "$@" >> "$0.log"\nexec "${programPath('chromium')}" "$@"\n`)
  chmodSync(browserPath, 0o755)
  const starts = () => readFileSync(`${browserPath}.log`, 'utf8').trim().split('\n')
  return { browserPath, starts, ids: () => starts().map((line) => Number.parseInt(line, 10)) }
}

function isRunning(id) {
  try {
    return process.kill(id, 0)
  } catch {
    return false
  }
}

describe('the browser', IN_CHROMIUM, () => {
  test('one browser is reused, replaced after a crash, and ended by close', async () => {
    const { browserPath, starts, ids } = watchedChromium()
    const site = await serve({
      '/': shell(`fetch('/api' + location.search).then(() => tell('Drawn'))`),
      '/api': ({ url }, response) =>
        url.endsWith('?crash') && ids().length === 1 ? process.kill(ids()[0], 'SIGKILL') : response.end(),
    })
    const own = createPreviewer({ ...RENDER, browserPath })
    onTestFinished(own.close)
    for (const _ of [1, 2]) expect((await own.preview(site.url)).title).toBe('Drawn')
    expect(ids()).toHaveLength(1)
    expect(starts()[0].includes('--no-sandbox')).toBe(process.getuid() === 0)
    expect(await own.preview(`${site.url}/?crash`)).toMatchObject({ title: 'Drawn', warnings: [] })
    expect(ids().map(isRunning)).toEqual([false, true])
    await own.close()
    expect(ids().map(isRunning)).toEqual([false, false])
  })

  test('an idle browser lets the process end, and ends with it', async () => {
    const { browserPath, ids } = watchedChromium()
    const site = await serve({ '/': shell(`tell('Drawn')`) })
    const options = JSON.stringify({ ...RENDER, browserPath, data: { root: { selector: 'div', attr: 'id' } } })
    const program = `const { title, data } = await (await import('./dist/index.js')).preview('${site.url}', ${options})
      console.log(title, data.root)`
    const ran = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { timeout: 60_000 })
    expect(ran).toEqual({ stdout: 'Drawn root\n', stderr: '' })
    await vi.waitFor(() => expect(ids().map(isRunning)).toEqual([false]), 10_000)
  })

  test('the temporary folders of a run that was killed are removed by the next, and no others', async () => {
    const [temporary, { browserPath, ids }] = [scratchFolder(), watchedChromium()]
    const site = await serve({ '/': shell(`tell('Drawn')`) })
    const render = (ending) => {
      const program = `await (await import('./dist/index.js')).preview('${site.url}', ${JSON.stringify({ ...RENDER, browserPath })})
        ${ending}`
      const env = { ...process.env, TMPDIR: temporary }
      return promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { env })
    }
    await expect(render(`process.kill(process.pid, 'SIGKILL')`)).rejects.toMatchObject({ signal: 'SIGKILL' })
    await vi.waitFor(() => expect(ids().map(isRunning)).toEqual([false]), 10_000)
    const abandoned = readdirSync(temporary)
    expect(abandoned).not.toEqual([])
    mkdirSync(join(temporary, 'playwright_chromiumdev_profile-others'))
    await render('')
    expect(readdirSync(temporary).filter((name) => abandoned.includes(name))).toEqual([])
    expect(readdirSync(temporary)).toContain('playwright_chromiumdev_profile-others')
  })

  test('the command draws a local file, which cannot read its neighbours', async () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'secret.js'), `document.title = 'Secret'`)
    writeFileSync(
      join(folder, 'app.html'),
      shell(`if (document.title === 'App') tell('Drawn')`, '<script src=secret.js></script>'),
    )
    const { stdout } = await descry([join(folder, 'app.html'), '--render=auto', '--timeout=60000'])
    expect(JSON.parse(stdout)).toMatchObject({ title: 'Drawn', url: expect.stringMatching(/^file:.*app.html$/) })
  })
})
