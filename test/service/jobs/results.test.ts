import { describe, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { fromStoredResult, toStoredResult } from '../../../src/service/jobs/result.ts'
import { BACK_ENDS, durableRedis, jobsOf, numbered, receiver, SECRET, until } from '../../support/jobs.ts'
import { serve } from '../../support/server.ts'
import { service } from '../../support/service.ts'

const sentences = Array.from({ length: 800 }, (_, at) => `<p>The gauge at pier ${at} was read at noon — “twice”.</p>`)
const PAGE = `<meta charset=utf-8><title>Tides</title><article>${sentences.join('')}</article>`

describe('a large result', () => {
  const read = () => extract({ url: 'https://a.example/', body: PAGE }, { include: ['content', 'body'] })

  test('is stored compressed, and comes back unchanged', async () => {
    const result = await read()
    const stored = JSON.stringify(await toStoredResult(result, 2))
    expect(stored.length).toBeLessThan(JSON.stringify(result).length / 5)
    expect(JSON.stringify(await fromStoredResult(JSON.parse(stored)))).toBe(JSON.stringify(result))
  })

  test('leaves a server of format 1 a preview that says what it lacks', async () => {
    const { result } = await toStoredResult(await read(), 2)
    expect(result.title).toBe('Tides')
    expect(result.warnings).toMatchObject([{ message: expect.stringContaining('Upgrade this server') }])
  })

  test('stays plain if a release of format 1 can run the job', async () => {
    const result = await read()
    expect(await toStoredResult(result, 1)).toEqual({ result })
  })
})

test.each(BACK_ENDS)('on %s, a job, its webhook and the streamed list all give the whole result', async (backEnd) => {
  const site = await serve((_request, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE))
  const running = await service(backEnd === 'Redis' ? { redis: (await durableRedis()).url, workJobs: true } : {})
  const [jobs, hook] = [jobsOf(running), await receiver()]
  const ids = await jobs.add({
    urls: numbered(site, 10),
    include: ['content'],
    webhook: { url: hook.url, secret: SECRET },
  })
  for (const id of ids) await until(async () => (await jobs.read(id)).webhook?.state === 'delivered')

  const reply = await running.get('/v1/jobs')
  expect(reply.headers.get('transfer-encoding')).toBe('chunked')
  const listed = (await reply.json()).jobs
  expect(listed.map(({ id }) => id).sort()).toEqual(ids.toSorted())
  for (const job of listed) {
    expect(job).toEqual(await jobs.read(job.id))
    expect(job.result.warnings).toEqual([])
    expect(job.result.content.text).toContain('pier 799 was read at noon — “twice”.')
  }
  expect(JSON.parse(hook.calls[0].body).data.result.content).toEqual(listed[0].result.content)
})
