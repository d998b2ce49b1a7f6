import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openDatabase } from '../../src/cache/stores/sqlite.ts'
import { readSettings } from '../../src/cli/arguments/settings.ts'
import { parseOptions } from '../../src/model/options/index.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../../src/service/settings.ts'
import { descry, scratchFolder } from '../support/command.ts'
import { serve } from '../support/server.ts'
import { changingSite, headersOf, service, serviceCommand } from '../support/service.ts'

const TABLE = { ...SERVICE_SETTINGS, ...OPERATOR_OPTIONS }

test("with nothing else installed it keeps previews in the user's data folder, across a restart", async () => {
  const [site, home] = [await changingSite(), scratchFolder()]
  const env = { DESCRY_DATA: '', HOME: home, XDG_DATA_HOME: '', LOCALAPPDATA: '' }
  for (const status of ['MISS', 'HIT']) {
    const { get, stop, url } = await serviceCommand([], { env })
    const reply = await get('/v1/preview', { url: site.url })
    expect(reply.headers.get('x-cache-status')).toBe(status)
    expect((await reply.json()).title).toBe('Visit 1')
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/)
    expect(await stop()).toBe(0)
  }
  if (process.platform === 'linux') expect(existsSync(join(home, '.local/share/descry/descry.sqlite'))).toBe(true)
})

test('by default it is on 127.0.0.1:3000, with 2,500 links an hour and no rendering', () => {
  const defaults = { host: '127.0.0.1', port: 3000, rateLimit: 2500, rateWindow: 3_600_000, allowRender: false }
  expect(parseOptions(SERVICE_SETTINGS, {})).toMatchObject(defaults)
})

test('a variable sets what a flag does, the flag wins, and an unknown variable gets a warning', async () => {
  const site = await changingSite()
  const env = { DESCRY_TTL: '2h', DESCRY_RATE_LIMIT: '5', DESCRY_RATE_LIMITS: '6' }
  const { get, logs } = await serviceCommand(['--rate-limit', '7'], { env })
  expect(await headersOf(get('/v1/preview', { url: site.url }))).toMatchObject({
    'x-cache-ttl': '7200000',
    'x-rate-limit-limit': '7',
  })
  await expect
    .poll(() => logs.find(({ level }) => level === 'warn')?.msg)
    .toMatch(/^DESCRY_RATE_LIMITS is not a setting/)
})

test.each(['serve', 'worker', 'backup'])('the help of %s lists --help', async (command) => {
  expect((await descry([command, '-h'])).stdout).toMatch(/^ {2}-h, --help +Show this text$/m)
})

test('the help shows a default duration with its unit', async () => {
  const help = (await descry(['serve', '--help'])).stdout.replace(/\s+/g, ' ')
  expect(help).toMatch(/--rate-window [^(]*\(default: 1h\)/)
  expect(help).toMatch(/--job-ttl [^(]*\(default: 7d\)/)
  expect(help).toMatch(/--ttl [^(]*\(default: 1d\)/)
})

test('every flag is a variable too, with the same value or the same refusal', async () => {
  const { stdout } = await descry(['serve', '--help'])
  const flags = Object.keys(TABLE).map((name) => name.replace(/[A-Z]/g, '-$&').toLowerCase())
  expect(stdout).toContain('DESCRY_API_KEYS for --api-keys')
  const outcome = (args, env) => {
    try {
      return Object.entries(readSettings(args, TABLE, { env }).values)
    } catch ({ code }) {
      return code
    }
  }
  for (const flag of flags) {
    const variable = `DESCRY_${flag.toUpperCase().replaceAll('-', '_')}`
    for (const text of ['7', 'true', 'a: b']) {
      expect(outcome([], { [variable]: text }), variable).toEqual(outcome([`--${flag}=${text}`], {}))
    }
  }
})

test.each([
  [['--port', '70000'], {}, /--port must be a port/],
  [[], { DESCRY_RATE_WINDOW: 'soon' }, /DESCRY_RATE_WINDOW must be a time/],
  [[], { DESCRY_API_KEYS: 'hunter2:many' }, /DESCRY_API_KEYS must be a list of KEY/],
  [['--api-keys', 'a', 'hunter2'], {}, /takes flags only/],
  [['--prot', '1'], {}, /no flag --prot/],
  [['--ttl', '1h', '--stale-ttl', '2h'], {}, /must not be above ttl/],
])('%j %j stops the service at startup, with the cause and without the secret', async (args, env, message) => {
  const { status, stderr } = await descry(['serve', ...args], {
    env: { DESCRY_DATA: scratchFolder(), DESCRY_PORT: '0', ...env },
  })
  expect(status).toBe(2)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/hunter2|\n +at /)
})

test.each([
  [{ redis: 'localhost' }, /"redis" must be a URL/],
  [{ corsOrigins: ['https://a.example/path'] }, /"corsOrigins"/],
  [{ trustProxy: ['everyone'] }, /"trustProxy"/],
  [{ secret: 'short' }, /at least 16/],
  [{ allowPrivate: ['127.0.0.1/99'] }, /allowPrivate/],
  [{ proxy: 'gopher://a.example' }, /proxy/],
  [{ charset: 'klingon' }, /klingon/],
  [{ plugins: 'nowhere.mjs' }, /Cannot load the plugins in nowhere.mjs/],
  [{ platforms: 'nowhere.json' }, /nowhere.json/],
  [{ data: 'package.json' }, /Cannot use package.json.*as a database: a file stands where its folder should be/],
  [{ headers: { authorization: 'a' } }, /--header-origins/],
])('%j is refused before any request', async (settings, message) => {
  await expect(service(settings)).rejects.toMatchObject({
    code: 'invalid_option',
    message: expect.stringMatching(message),
  })
})

test.each([
  ['its header', 0],
  ['its tables', 4096],
])('a data file with damage in %s is reported, and not replaced', async (_, from) => {
  const data = scratchFolder()
  const file = join(data, 'descry.sqlite')
  ;(await openDatabase(file)).close()
  const damaged = readFileSync(file).fill(7, from)
  writeFileSync(file, damaged)
  await expect(service({ data })).rejects.toThrow(`Cannot use ${file} as a database: it is damaged`)
  expect(readFileSync(file).equals(damaged)).toBe(true)
})

test('a port that is in use is reported', async () => {
  const { port } = await serve({})
  await expect(service({ port })).rejects.toThrow(`port ${port} of 127.0.0.1: it is in use`)
})

test("the operator's plugins run, and a secret header goes to the listed origins only", async () => {
  const [wiki, other, plugins] = [await changingSite(), await changingSite(), join(scratchFolder(), 'plugins.mjs')]
  writeFileSync(plugins, "export default [{ name: 'tide', data: { tide: () => 'high' } }]")
  const { json } = await service({ plugins, headers: { Authorization: 'a', DNT: '1' }, headerOrigins: [wiki.url] })
  for (const { url } of [wiki, other]) expect((await json('/v1/preview', { url })).data).toEqual({ tide: 'high' })
  const sent = [wiki, other].map(({ requests: [{ headers }] }) => [headers.authorization, headers.dnt])
  expect(sent).toEqual([
    ['a', '1'],
    [undefined, '1'],
  ])
})
