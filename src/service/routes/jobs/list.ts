import { setImmediate as nextTurn } from 'node:timers/promises'
import { toPublicJob } from '../../jobs/job.ts'
import type { StoredJob } from '../../jobs/queue.ts'

const CHUNK_LENGTH = 64 * 1024

/** Yields `{"jobs":[…]}` in chunks, so that a list of large results is never in memory all at once. */
export async function* jobListJson(jobs: AsyncIterable<StoredJob>): AsyncGenerator<string, undefined> {
  let chunk = '{"jobs":['
  let separator = ''
  for await (const job of jobs) {
    chunk += separator + JSON.stringify(await toPublicJob(job, job.state))
    separator = ','
    if (chunk.length < CHUNK_LENGTH) continue
    yield chunk
    chunk = ''
    // SQLite is read synchronously, so a fast client would otherwise keep other requests waiting.
    await nextTurn()
  }
  yield `${chunk}]}`
}
