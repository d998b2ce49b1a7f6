// The contract of `JobQueue`, which every back end must keep.
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test } from 'vitest'
import { openDatabase } from '../../../src/cache/stores/sqlite.ts'
import { redisQueue } from '../../../src/service/jobs/redis/queue.ts'
import { sqliteQueue } from '../../../src/service/jobs/sqlite/queue.ts'
import { scratchFolder } from '../../support/command.ts'
import { BACK_ENDS, durableRedis, until } from '../../support/jobs.ts'

const WORK = { concurrency: 4, perSite: 4, lease: 15_000 }
const GONE = { code: 'http_status', message: 'Gone', status: 404 }

const job = (url, { priority = 100, owner = '', dueAt } = {}) => ({
  order: { format: 1, url, options: { fields: ['title'] }, priority, owner, createdAt: 1 },
  progress: { attempts: 0, dueAt },
})
const jobs = (site, count, more) => Array.from({ length: count }, (_, at) => job(`https://${site}/${at}`, more))
const done = ({ order, progress }) => ({ attempts: progress.attempts + 1, outcome: 'done', result: { url: order.url } })
const failed = () => ({ attempts: 1, outcome: 'failed', error: GONE, finishedAt: Date.now() })
const allIn = (queue, ids, state) =>
  until(async () => (await Promise.all(ids.map(queue.get))).every((each) => each.state === state))

function gate() {
  let open = () => {}
  const opened = new Promise((resolve) => (open = resolve))
  onTestFinished(() => open())
  return { open, opened }
}

describe.each(BACK_ENDS)('a queue on %s', (backEnd) => {
  /** Returns a function that opens another queue on the same store, as another process would. */
  async function store(retention = 60_000) {
    const place = backEnd === 'Redis' ? (await durableRedis()).url : join(scratchFolder(), 'jobs.sqlite')
    return async () => {
      const errors = []
      const options = { retention, onError: (error) => errors.push(error) }
      const queue =
        backEnd === 'Redis' ? await redisQueue(place, options) : await sqliteQueue(await openDatabase(place), options)
      onTestFinished(async () => {
        await queue.close()
        expect(errors).toEqual([])
      })
      return queue
    }
  }
  const open = async (retention) => (await store(retention))()

  test('has stored a job by the time that it gives the id', async () => {
    const another = await store()
    const [first, second] = [await another(), await another()]
    const added = await Promise.all([first.add(jobs('a.example', 2)), first.add([job('https://b.example/ü\0')])])
    expect(added.flat().sort()).toEqual(['1', '2', '3'])
    expect(await second.get(added[0][1])).toEqual({ ...job('https://a.example/1'), id: added[0][1], state: 'waiting' })
    expect((await second.get(added[1][0])).order.url).toBe('https://b.example/ü\0')
    expect(await second.get('4')).toBeUndefined()
  })

  test('shows a job as active, and then with its result', async () => {
    const queue = await open()
    const { open: finish, opened } = gate()
    await queue.work((each) => opened.then(() => done(each)), WORK)
    const ids = await queue.add([job('https://a.example/')])
    await allIn(queue, ids, 'active')
    finish()
    await allIn(queue, ids, 'done')
    expect((await queue.get(ids[0])).progress).toMatchObject({ attempts: 1, result: { url: 'https://a.example/' } })
  })

  test('hands out by priority, and among equals the oldest first', async () => {
    const queue = await open()
    const priorities = [100, 5, 2 ** 21 - 1, 1, 5, 100, 1]
    const ids = await queue.add(priorities.map((priority, at) => job(`https://s${at % 2}.example/`, { priority })))
    const order = []
    await queue.work(async (each) => order.push(each.id) && done(each), { ...WORK, concurrency: 1 })
    await allIn(queue, ids, 'done')
    expect(order).toEqual(['4', '7', '2', '5', '1', '6', '3'])
  })

  test('holds a delayed job back, whatever its priority', async () => {
    const queue = await open()
    const dueAt = Date.now() + 400
    const [soon, late, plain] = await queue.add([
      job('https://a.example/', { priority: 1, dueAt }),
      job('https://a.example/', { priority: 1, dueAt: dueAt + 3_600_000 }),
      job('https://a.example/'),
    ])
    const began = new Map()
    await queue.work(async (each) => began.set(each.id, Date.now()) && done(each), WORK)
    await allIn(queue, [soon, plain], 'done')
    expect(began.get(soon)).toBeGreaterThanOrEqual(dueAt)
    expect((await queue.get(late)).state).toBe('delayed')
  })

  test('brings a job back when it is due, with the progress that it had made', async () => {
    const queue = await open()
    const seen = []
    await queue.work(async (each) => {
      seen.push({ ...each.progress, isEarly: Date.now() < each.progress.dueAt })
      const attempts = each.progress.attempts + 1
      return attempts < 3 ? { attempts, error: GONE, dueAt: Date.now() + 100 } : done(each)
    }, WORK)
    await allIn(queue, await queue.add([job('https://a.example/')]), 'done')
    expect(seen).toMatchObject([0, 1, 2].map((attempts) => ({ attempts, isEarly: false })))
    expect(seen[2].error).toEqual(GONE)
  })

  test('lets other sites pass a slow one, whose own jobs keep their order', async () => {
    const queue = await open()
    const slow = await queue.add([...jobs('slow.example', 60), ...jobs('slow.example', 1, { priority: 101 })])
    const quick = await queue.add(jobs('quick.example', 10, { priority: 200 }))
    const { open: finish, opened } = gate()
    const begun = []
    await queue.work(
      async (each) => {
        if (each.order.url.includes('slow')) await (begun.push(each.id) && opened)
        return done(each)
      },
      { ...WORK, perSite: 2 },
    )
    await allIn(queue, quick, 'done')
    expect(begun).toEqual(slow.slice(0, 2))
    await allIn(queue, slow.slice(2), 'waiting')

    const [urgent] = await queue.add(jobs('slow.example', 1, { priority: 1 }))
    await allIn(queue, await queue.add(jobs('quick.example', 1)), 'done')
    finish()
    await allIn(queue, [...slow, urgent], 'done')
    expect(begun).toHaveLength(62)
    expect(begun.slice(2, 4)).toContain(urgent)
    expect(begun.slice(-2)).toContain(slow.at(-1))
  })

  test('gives each job to one of several workers, within their bounds', async () => {
    const another = await store()
    const queues = [await another(), await another()]
    const ids = await queues[0].add([0, 1, 2].flatMap((site) => jobs(`s${site}.example`, 40)))
    const worked = [[], []]
    let most = 0
    for (const [at, queue] of queues.entries()) {
      let running = 0
      await queue.work(async (each) => {
        most = Math.max(most, ++running)
        worked[at].push(each.id)
        await until(() => worked.every((list) => list.length > 0))
        running--
        return done(each)
      }, WORK)
    }
    await allIn(queues[1], ids, 'done')
    expect(worked.flat().sort()).toEqual(ids.toSorted())
    expect(most).toBe(4)
  })

  test('renews the lease of a long-running job', async () => {
    const another = await store()
    let begun = 0
    const step = async (each) => ++begun && sleep(3000).then(() => done(each))
    const queues = [await another(), await another()]
    for (const queue of queues) await queue.work(step, { ...WORK, lease: 2000 })
    await allIn(queues[0], await queues[0].add([job('https://a.example/')]), 'done')
    expect(begun).toBe(1)
  })

  test('finishes its steps when closed, and leaves the rest to the next worker', async () => {
    const another = await store()
    const [first, second] = [await another(), await another()]
    const ids = await first.add(jobs('a.example', 10))
    const { open: finish, opened } = gate()
    await first.work((each) => opened.then(() => done(each)), { ...WORK, perSite: 2 })
    await allIn(first, ids.slice(0, 2), 'active')
    const closed = first.close()
    await sleep(50)
    finish()
    await closed
    expect((await Promise.all(ids.map(second.get))).map(({ state }) => state)).toEqual([
      ...Array(2).fill('done'),
      ...Array(8).fill('waiting'),
    ])
    await second.work(async (each) => done(each), WORK)
    await allIn(second, ids, 'done')
  })

  test("lists an owner's failed jobs, and retries one", async () => {
    const queue = await open()
    let isFixed = false
    await queue.work(async (each) => (isFixed ? done(each) : sleep(5).then(failed)), { ...WORK, concurrency: 1 })
    const ids = await queue.add([...jobs('a.example', 3, { owner: 'ann' }), ...jobs('a.example', 1, { owner: 'bo' })])
    await allIn(queue, ids, 'failed')
    const list = async (owner, page) =>
      (await Readable.from(queue.list(owner, ['failed'], { offset: 0, limit: 10, ...page })).toArray()).map(
        ({ id }) => id,
      )
    expect(await list('ann')).toEqual(['3', '2', '1'])
    expect(await list('ann', { offset: 1, limit: 1 })).toEqual(['2'])
    expect(await list('bo')).toEqual(['4'])
    expect(await list('')).toEqual([])

    expect(await queue.retry('1')).toBe(true)
    await until(async () => (await list('ann')).join() === '1,3,2')
    isFixed = true
    expect((await Promise.all([queue.retry('2'), queue.retry('2')])).sort()).toEqual([false, true])
    await allIn(queue, ['2'], 'done')
    expect((await queue.get('2')).progress).toEqual(done(job('https://a.example/1')))
    expect(await list('ann')).toEqual(['1', '3'])
    expect(await queue.retry('2')).toBe(false)
    expect(await queue.retry('99')).toBe(false)
  })

  test('lets finished jobs expire, and no others, and never gives an id twice', async () => {
    const queue = await open(300)
    const dueAt = Date.now() + 3_600_000
    const [later, ...ended] = await queue.add([job('https://a.example/', { dueAt }), ...jobs('a.example', 2)])
    await queue.work(async (each) => (each.id === ended[0] ? failed() : done(each)), WORK)
    await until(async () => (await Promise.all(ended.map(queue.get))).every((each) => each === undefined))
    await sleep(400)
    expect(await Readable.from(queue.list('', ['failed'], { offset: 0, limit: 10 })).toArray()).toEqual([])
    expect((await queue.get(later)).state).toBe('delayed')
    expect(await queue.add([job('https://a.example/', { dueAt })])).toEqual(['4'])
  })
})
