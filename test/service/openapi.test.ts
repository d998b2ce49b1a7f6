import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { expect, test } from 'vitest'
import { ARTICLE, FILM, HOME, LANTERN, POST } from '../support/lantern.ts'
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
      ...'/compat/unfurlist /v1/extract /v1/jobs /v1/jobs/{id}/retry /v1/previews'
        .split(' ')
        .map((path) => `post ${path}`),
      'post /compat/firecrawl/v2/scrape',
    ].sort(),
  )
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length)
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
