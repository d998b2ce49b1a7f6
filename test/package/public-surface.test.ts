// Users' programs depend on every line of the snapshot. Lines may be added (`npx vitest run -u`), but never removed.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { previewerOptions } from '../../src/model/options/cache.ts'
import { ALL_OPTIONS } from '../../src/model/options/index.ts'
import { descry } from '../support/command.ts'
import { service } from '../support/service.ts'

const under = (heading, names) => [...new Set(names)].sort().map((name) => `${heading} ${name}`)

function typesIn(...files) {
  const declarations = files.map((file) => readFileSync(`dist/types/${file}.d.ts`, 'utf8')).join('')
  return [...declarations.matchAll(/^export (type )?\{(.*?)\}/gm)].flatMap(([, areTypes, names]) =>
    names.split(',').flatMap((name) => (areTypes || name.includes('type ') ? name.replace('type ', '').trim() : [])),
  )
}

async function flagsOf(command) {
  const { stdout } = await descry([...command, '--help'])
  const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?--(?:\[no-\])?([\w-]+)/gm)]
  return under(
    ['descry', ...command].join(' '),
    flags.flatMap(([, short, long]) => [short ?? [], `--${long}`].flat()),
  )
}

async function routes() {
  const { paths, components } = await (await (await service()).get('/openapi.json')).json()
  const inputs = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => {
      const inBody = Object.keys(requestBody?.content['application/json']?.schema.properties ?? {})
      return under(`${method.toUpperCase()} ${path}`, ['', ...parameters.map(({ name }) => name), ...inBody])
    }),
  )
  const outputs = Object.entries(components.schemas ?? {}).flatMap(([name, { properties = {} }]) =>
    under(name, Object.keys(properties)),
  )
  return [...inputs, ...outputs]
}

test('the exports, options, flags and routes are those that were released', async () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
  const library = await import('descry')
  const previewer = library.createPreviewer()
  const commands = [[], ['batch'], ['serve'], ['worker'], ['export'], ['read'], ['backup'], ['mcp']]
  const surface = [
    ...under('entry', Object.keys(exports)),
    ...under('export', Object.keys(library)),
    ...under('export of web', Object.keys(await import('descry/web'))),
    ...under('type', typesIn('index', 'views/portable')),
    ...under('previewer', Object.keys(previewer)),
    ...under('limiter', Object.keys(library.createLimiter())),
    ...under('option', Object.keys({ ...ALL_OPTIONS, ...previewerOptions })),
    ...(await Promise.all(commands.map(flagsOf))).flat(),
    ...(await routes()),
  ]
  await expect(`${surface.map((line) => line.trim()).join('\n')}\n`).toMatchFileSnapshot(
    '../fixtures/public-surface.txt',
  )
})
