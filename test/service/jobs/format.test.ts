import { readFileSync } from 'node:fs'
import { toJsonSchema } from '@valibot/to-json-schema'
import { Ajv } from 'ajv'
import { describe, expect, test } from 'vitest'
import { RULE_TYPES } from '../../../src/model/rules.ts'
import { CALLER_OPTIONS } from '../../../src/service/http/parameters.ts'
import { JOB_FORMAT, OPTION_FORMATS, oldestFormatFor } from '../../../src/service/jobs/format.ts'
import { scratchFolder } from '../../support/command.ts'
import { BACK_ENDS, durableRedis, jobsOf } from '../../support/jobs.ts'
import { serve } from '../../support/server.ts'
import { service } from '../../support/service.ts'

/**
 * Each line was recorded from a released commit. It holds the newest format that the release's workers run, and what
 * `schemaOf` gave for each of its options. Add a line for each new release, and never change one.
 */
const RELEASES = readFileSync(new URL('../../fixtures/jobs/releases.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))

function schemaOf(name) {
  const options = { errorMode: 'ignore', typeMode: 'input' }
  const { $schema, default: _, ...schema } = toJsonSchema(CALLER_OPTIONS[name].schema, options)
  return schema
}

/** Every value that matters, for the options whose format depends on the value. */
const VALUES = {
  fields: schemaOf('fields').items.enum.map((name) => [name]),
  include: schemaOf('include').items.enum.map((part) => [part]),
  embedHost: ['a.example', ['a.example']],
  overrides: Object.keys(schemaOf('overrides').properties).map((name) => ({
    [name]: { kind: 'page', title: 'A', siteName: 'A' }[name] ?? null,
  })),
}

test('every option of a job states the format that it needs', () => {
  const unlisted = Object.keys(CALLER_OPTIONS).filter((name) => !Object.hasOwn(OPTION_FORMATS, name))
  const advice = `Add each to OPTION_FORMATS in src/service/jobs/format.ts. A new option needs format ${JOB_FORMAT}`
  expect(unlisted, advice).toEqual([])
  const byValue = Object.keys(OPTION_FORMATS).filter((name) => typeof OPTION_FORMATS[name] === 'function')
  expect(byValue.sort()).toEqual(Object.keys(VALUES).sort())
})

describe.each(RELEASES)('a worker of $commit', ({ format, options, ruleTypes }) => {
  test('accepts every value of the options that are marked for it', () => {
    for (const name of Object.keys(OPTION_FORMATS).filter((each) => OPTION_FORMATS[each] <= format))
      expect(schemaOf(name), `"${name}" is new or has changed, so it needs a later format`).toEqual(options[name])
    expect(RULE_TYPES, 'A new rule type needs a later format').toEqual(ruleTypes)
  })

  test.each(Object.keys(VALUES))('accepts the values of %s that are marked for it', (name) => {
    const accepts = new Ajv({ strict: false }).compile(options[name])
    const marked = VALUES[name].filter((value) => oldestFormatFor({ [name]: value }) <= format)
    expect(marked).not.toEqual([])
    expect(marked.filter((value) => !accepts(value))).toEqual([])
  })
})

test.each([
  [{}, 1],
  [{ timeout: 500, include: ['raw'], fields: ['title'], language: undefined }, 1],
  [{ overrides: { title: 'A', image: null } }, 1],
  [{ timeout: 500, include: ['raw', 'content'] }, 2],
  [{ language: 'de' }, 2],
  [{ overrides: { image: { url: 'https://a.example/', colors: ['#fff'] } } }, 2],
])('the options %j need format %i', (options, format) => {
  expect(oldestFormatFor(options)).toBe(format)
})

test.each(BACK_ENDS)('a job on %s is stored with the oldest format that can run it', async (backEnd) => {
  const site = await serve({ '/': '<title>Kept</title>' })
  const store = backEnd === 'Redis' ? { redis: (await durableRedis()).url } : { data: scratchFolder() }
  const running = await service({ ...store, workJobs: true })
  const { redis, database } = running.service
  const jobs = jobsOf(running)
  const orderOf = async (id) =>
    redis
      ? JSON.parse(await redis.hget(`descry:jobs:${id}`, 'data')).order
      : JSON.parse(database.prepare('SELECT job_order FROM jobs WHERE id = ?').get([id]).job_order)

  expect(await orderOf(await jobs.add({ url: site.url }))).toMatchObject({ format: 1 })
  const newer = await jobs.add({ url: site.url, include: ['content'] })
  expect(await orderOf(newer)).toMatchObject({ format: 2 })
  expect(await jobs.ended(newer)).toMatchObject({ state: 'done' })
})
