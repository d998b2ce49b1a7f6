import { exec, execFile } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { compile } from 'json-schema-to-typescript'
import { expect, test } from 'vitest'
import { ERRORS } from '../../src/service/http/openapi/errors.ts'
import { EXAMPLE } from '../../src/service/http/openapi/operation.ts'
import { exampleRequest, successOf } from '../../web/reference/examples.ts'
import { scratchFolder } from '../support/command.ts'
import { ARTICLE, FILM, HOME, LANTERN, POST } from '../support/lantern.ts'
import { meta } from '../support/pages.ts'
import { programPath } from '../support/programs.ts'
import { service, serviceOn } from '../support/service.ts'

const operationsIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ name: `${method} ${path}`, path, method, ...operation })),
  )

test('the document is valid OpenAPI 3.1, and has every route of the API', async () => {
  const document = await (await service()).json('/openapi.json')
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true })
  const operations = operationsIn(document)
  expect(operations.map(({ name }) => name).sort()).toEqual(
    [
      'delete /v1/jobs/{id}',
      'delete /v1/preview',
      ...`/compat/microlink /compat/queue /compat/social-oembed/api /compat/social-oembed/instance /compat/unfurlist /healthz
      /metrics /oembed /openapi.json /r/{platform}/{rest} /readyz /v1/card /v1/image /v1/jobs /v1/jobs/{id} /v1/preview
      /v1/read /v1/screenshot /v1/capture /compat/editorjs /compat/iframely/iframely /compat/iframely/oembed /compat/summaly`
        .split(/\s+/)
        .map((path) => `get ${path}`),
      ...'/compat/unfurlist /v1/extract /v1/jobs /v1/jobs/{id}/retry /v1/previews /mcp'
        .split(' ')
        .map((path) => `post ${path}`),
      ...['/v1/scrape', '/v2/scrape'].flatMap((path) => [`post ${path}`, `post /compat/firecrawl${path}`]),
    ].sort(),
  )
  const names = document.paths['/v1/preview'].get.parameters.map(({ name }) => name)
  expect(names).toEqual(expect.arrayContaining(['url', 'ttl', 'staleTtl', 'force', 'fields', 'data']))
  expect(names).not.toContain('allowPrivate')
})

test('a route asks for a key exactly where the document says so', async () => {
  const { get, json } = await service({ apiKeys: ['k'] })
  for (const { name, path, method, security } of operationsIn(await json('/openapi.json'))) {
    const { status } = await get(path.replace(/\{\w+\}/g, '1'), {}, { method })
    expect(status === 401, name).toBe(security.length > 0)
  }
})

test('requests and replies fit their schemas', async () => {
  const { json, post } = await serviceOn(LANTERN)
  const { paths, components } = await json('/openapi.json')
  const ajv = new Ajv2020({ strict: false, validateFormats: false })
  const faultsIn = ({ content }, value) =>
    ajv.validate({ ...Object.values(content)[0].schema, components }, value) ? undefined : ajv.errorsText()

  const { responses } = paths['/v1/preview'].get
  for (const url of [ARTICLE, FILM, POST, `${HOME}/pier.png`]) {
    expect(faultsIn(responses[200], await json('/v1/preview', { url, include: 'raw,sources,probe' }))).toBeUndefined()
  }
  const problem = await json('/v1/preview', { url: `${HOME}/gone` })
  expect(faultsIn(responses.default, problem)).toBeUndefined()
  expect(faultsIn(responses[200], problem)).toMatch(/required/)

  const batch = paths['/v1/previews'].post
  const body = { urls: [ARTICLE, 'no link'], ttl: '1h', staleTtl: 0, fields: ['title'], headers: { a: 'b' } }
  expect(faultsIn(batch.requestBody, body)).toBeUndefined()
  expect(faultsIn(batch.responses[200], await (await post('/v1/previews', body)).json())).toBeUndefined()
})

test('every route has a name, a summary and an example, in src/service/http/openapi', async () => {
  const operations = operationsIn(await (await service()).json('/openapi.json'))
  for (const operation of operations) {
    const { name, operationId, summary, parameters, requestBody } = operation
    expect(operationId, `the name of ${name}`).toMatch(/^[a-z][A-Za-z]+$/)
    expect(summary, `the summary of ${name}`).toMatch(/\w/)
    for (const parameter of parameters.filter(({ required }) => required))
      expect(parameter.example, `the example of ${parameter.name} in ${name}`).toBeDefined()
    if (requestBody) expect(Object.values(requestBody.content)[0].example, `the body of ${name}`).toBeDefined()
    const { type, example } = successOf(operation)
    if (/json|^text/.test(type)) expect(example, `the reply of ${name}`).toBeDefined()
  }
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length)
})

test('every route is in the document, unless it serves the web page or repeats another route', async () => {
  const routes = []
  const record = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const name of [method].flat().filter((each) => each !== 'HEAD'))
        routes.push({ method: name.toLowerCase(), path: url.replace(/:(\w+)/g, '{$1}') })
    })
  subscribe('fastify.initialization', record)
  const { json } = await service().finally(() => unsubscribe('fastify.initialization', record))
  const { paths } = await json('/openapi.json')
  expect(routes).toContainEqual({ method: 'post', path: '/v1/jobs/{id}/retry' })
  const exempt = /\/$|\*$|^\/(?:assets\/.*|docs|element[\w-]*\.js|platforms\.json|r\/\{platform\})$/
  expect(routes.filter(({ method, path }) => !paths[path]?.[method] && !exempt.test(path))).toEqual([])
})

test('every parameter and field has a description', async () => {
  const missing = []
  const visit = (node, place) => {
    if (typeof node !== 'object' || node === null) return
    const fields = [
      ...Object.entries(node.properties ?? {}),
      ...(node.parameters ?? []).map((each) => [each.name, each]),
    ]
    for (const [name, { description }] of fields) if (!description) missing.push(`${place} ${name}`)
    for (const [key, child] of Object.entries(node)) if (key !== 'example') visit(child, `${place}/${key}`)
  }
  visit(await (await service()).json('/openapi.json'), '')
  expect(missing).toEqual([])
})

test('the document and the manual list every error that the service can send', async () => {
  const source = readdirSync('src/service', { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => readFileSync(`src/service/${path}`, 'utf8'))
    .join('\n')
  const thrown = [...source.matchAll(/new Problem\(\s*(\d+),\s*'(\w+)'/g)].map(
    ([, status, code]) => `${status} ${code}`,
  )
  const mapped = [...source.match(/const STATUSES[^}]+/)[0].matchAll(/(\w+): (\d+)/g)].map(
    ([, code, status]) => `${status} ${code}`,
  )
  expect(thrown).toContain('409 conflict')
  expect(mapped).toContain('504 timeout')
  // Only the routes of other protocols throw `wall`, and they translate it to a code of their own.
  expect([...thrown, ...mapped].filter((name) => !(name in ERRORS) && !name.endsWith(' wall'))).toEqual([])
  const rows = [...readFileSync('docs/http-api.md', 'utf8').matchAll(/^\| (\d{3}) +\| `(\w+)`/gm)]
  expect(rows.map(([, status, code]) => `${status} ${code}`)).toEqual(Object.keys(ERRORS))
  const { paths, components } = await (await service({ apiKeys: ['k'] })).json('/openapi.json')
  expect(components.schemas.ErrorCode.enum).toContain('no_content')
  expect(paths['/v1/read'].get.responses[422].description).toContain('`no_content`')
  expect(paths['/v1/read'].get.responses[401].description).toContain('`unauthorized`')
  expect(Object.keys(paths['/healthz'].get.responses)).toEqual(['200', 'default'])
})

/** Turns an example into a matcher. An `…` matches any text, and so do a time and a new job's id. */
function like(example) {
  if (typeof example !== 'object' || example === null) {
    if (/^(?:\d{4}-\d\d-.*|\d+)$/.test(example) && typeof example === 'string') return expect.any(String)
    if (!String(example).includes('…')) return example
    const parts = example.split('…').map((part) => part.replace(/[^\w\s]/g, '\\$&'))
    return expect.stringMatching(new RegExp(`^${parts.join('.*')}$`, 's'))
  }
  if (Array.isArray(example)) return example.map(like)
  return Object.fromEntries(Object.entries(example).map(([name, value]) => [name, like(value)]))
}

test.skipIf(!programPath('curl'))('each example, as /docs shows it, gets the reply that is shown', async () => {
  const { url, title, description, siteName, text } = EXAMPLE
  const page = `<title>${title}</title>${meta('og:site_name', siteName)}${meta('og:description', description)}<article><p>${text}`
  const descry = await serviceOn({ [url]: page }, { sideRequests: false })
  await descry.post('/v1/jobs', { urls: [url, 'https://example.com/gone'] })
  await descry.post('/v1/jobs', { url, delay: 600_000 })
  await expect.poll(async () => (await descry.json('/v1/jobs/1')).state).toBe('done')
  await expect.poll(async () => (await descry.json('/v1/jobs/2')).state).toBe('failed')
  // The routes that create jobs go last, so that the list of jobs is still the one above.
  const createsJob = (operation) => Number(successOf(operation).status === '201')
  const operations = operationsIn(await descry.json('/openapi.json')).sort((a, b) => createsJob(a) - createsJob(b))
  for (const operation of operations) {
    const { name, method, path, responses } = operation
    const { status, type, example } = successOf(operation)
    // These need a browser or a real signature, and their replies have no example to compare.
    if (type?.startsWith('image/')) continue
    const command = `${exampleRequest(descry.url, method, path, operation)} -sS -w '%{http_code}'`
    const { stdout } = await promisify(exec)(command)
    const body = type === 'application/json' ? JSON.parse(stdout.slice(0, -3)) : stdout.slice(0, -3)
    expect.soft({ status: stdout.slice(-3), body }, name).toMatchObject({ status, body: like(example ?? '') })

    const errorExample = responses.default.content['application/json']?.example
    if (!errorExample) continue
    const failure = await (method === 'get' ? descry.get(path) : descry.post(path, {}))
    expect.soft(await failure.json(), `the error of ${name}`).toMatchObject(like(errorExample))
  }
})

test('toCard accepts a preview whose type was generated from the document', async () => {
  const { components } = await (await service()).json('/openapi.json')
  const types = await compile({ ...components.schemas.Preview, components }, 'Reply', { format: false })
  const folder = scratchFolder()
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve('.'), join(folder, 'node_modules/descry'))
  const program = `import { toCard } from 'descry'\n${types}\nexport const card = (reply: Reply) => toCard(reply)`
  writeFileSync(join(folder, 'card.mts'), program)
  const flags = `--noEmit --strict --module nodenext --types node --typeRoots ${resolve('node_modules/@types')}`
  const args = [resolve('node_modules/typescript/bin/tsc'), ...flags.split(' '), 'card.mts']
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder }).catch((error) => error)
  expect(types).toContain('requestedUrl: string')
  expect(stdout).toBe('')
})

test("a query takes Python's True and False", async () => {
  const { get, json, calls } = await serviceOn(LANTERN, { sideRequests: false })
  await get('/v1/preview', { url: ARTICLE })
  const forced = await get('/v1/preview', { url: ARTICLE, force: 'True', render: 'False', staleTtl: 'False' })
  expect(forced.headers.get('x-cache-status')).toBe('BYPASS')
  expect(calls.length).toBe(2)
  expect(await json('/v1/preview', { url: ARTICLE, userAgent: 'True' })).toHaveProperty('title')
  expect(await json('/v1/preview', { url: ARTICLE, force: 'Maybe' })).toHaveProperty('code', 'invalid_option')
})
